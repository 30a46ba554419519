# The time library reads and writes the usual formats.
require "time"

p Time.parse("Feb 3 2001 4:05pm EST") #=> 2001-02-03 16:05:00 -0500
p Time.parse("10:30 UTC", Time.utc(2000, 6, 7)) #=> 2000-06-07 10:30:00 UTC
p Time.iso8601("2001-02-03T04:05:06.25Z") #=> 2001-02-03 04:05:06.25 UTC
p Time.strptime("2001 034 +0900", "%Y %j %z") #=> 2001-02-03 00:00:00 +0900
time = Time.rfc2822("Sat, 3 Feb 2001 04:05:06 +0100")
p [time.rfc2822, time.httpdate, Time.httpdate(time.httpdate) == time]
#=> ["Sat, 03 Feb 2001 04:05:06 +0100", "Sat, 03 Feb 2001 03:05:06 GMT", true]
p((Time.parse("nothing") rescue $!)) #=> #<ArgumentError: no time information in "nothing">
p((Time.iso8601("2001") rescue $!)) #=> #<ArgumentError: invalid xmlschema format: "2001">
