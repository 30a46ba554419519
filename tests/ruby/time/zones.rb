# Local time follows TZ, through the changes of summer time.
ENV["TZ"] = "EST5EDT,M3.2.0,M11.1.0"
p [Time.local(2024, 1, 1).zone, Time.local(2024, 7, 1).utc_offset, Time.at(0)]
#=> ["EST", -14400, 1969-12-31 19:00:00 -0500]
p [Time.local(2024, 3, 10, 2, 30), Time.local(2024, 11, 3, 1, 30), Time.local(2024, 11, 3, 1, 30) + 3600]
#=> [2024-03-10 03:30:00 -0400, 2024-11-03 01:30:00 -0500, 2024-11-03 02:30:00 -0500]
p Time.utc(20_024, 7, 1).localtime.dst? #=> true
ENV["TZ"] = "JST-9"
p Time.at(0) #=> 1970-01-01 09:00:00 +0900
zone = Object.new
def zone.utc_to_local(time) = time + 7200
def zone.local_to_utc(time) = time - 7200
def zone.abbr(_time) = "TWO"
p [Time.new(2024, 1, 1, 0, 0, 0, zone).getutc, Time.at(0, in: zone).strftime("%H %Z")]
#=> [2023-12-31 22:00:00 UTC, "02 TWO"]
