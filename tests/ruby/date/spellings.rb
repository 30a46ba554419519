# Freely written dates: which number is the year, times with units, and zones by name.
require "time"

def fields(text, *keys) = Date._parse(text).values_at(*keys)

p fields("2001 Feb 3", :year, :mon, :mday) #=> [2001, 2, 3]
p fields("03 feb 1st", :year, :mon, :mday) #=> [2003, 2, 1]
p fields("23-05-'99", :year, :mon, :mday) #=> [1999, 5, 23]
p fields("Feb 3 44 BC", :year, :mon, :mday) #=> [-43, 2, 3]
p fields("2006-W15-5", :cwyear, :cweek, :cwday) #=> [2006, 15, 5]
p fields("---29", :mon, :mday) #=> [nil, 29]
p fields("19990523235521.1234-100", :year, :sec_fraction, :offset) #=> [1999, (617/5000), -3600]
p fields("19990523235521.123[+9:JST]", :zone, :offset) #=> ["JST", 32400]

p Time.parse("2021-03-01 18h53 UTC").iso8601 #=> "2021-03-01T18:53:00Z"
p fields("12 Nov 05h23", :year, :mon, :mday, :hour, :min) #=> [nil, 11, 12, 5, 23]
p fields("1st of November, 2013 03h52", :year, :mon, :mday, :hour, :min) #=> [2013, 11, nil, 3, 52]
p fields("8hZ", :hour, :offset) #=> [8, 0]

p DateTime.parse("2020-07-29 16:39:41 E. Australia Standard Time").zone #=> "+10:00"
p DateTime.parse("2020-07-29 16:39:41 Mountain Daylight Time").zone #=> "-06:00"
p DateTime.parse("2020-07-29 16:39:41 India Standard Time").zone #=> "+05:30"
p fields("10:00 GMT-3.5", :offset) #=> [-12600]
p fields("10:00 Nowhere", :zone, :offset) #=> ["Nowhere", nil]

begin
  Time.rfc2822("2 Jul 00 00:51:37 JST")
rescue ArgumentError => error
  puts error.message #=> not RFC 2822 compliant date: "2 Jul 00 00:51:37 JST"
end
