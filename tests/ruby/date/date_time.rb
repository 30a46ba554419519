# A DateTime carries a time of day and an offset.
require "date"

moment = DateTime.parse("2001-02-03 4:05:06.5 pm -03:30")
p moment #=> #<DateTime: 2001-02-03T16:05:06-03:30 ((2451944j,70506s,500000000n),-12600s,2299161j)>
puts moment.iso8601(3), moment.new_offset("+09:00"), moment + Rational(1, 2), moment.httpdate
#=> 2001-02-03T16:05:06.500-03:30
#=> 2001-02-04T04:35:06+09:00
#=> 2001-02-04T04:05:06-03:30
#=> Sat, 03 Feb 2001 19:35:06 GMT
p [moment.to_time, moment.to_time.to_datetime == moment, Marshal.load(Marshal.dump(moment)) == moment]
#=> [2001-02-03 16:05:06.5 -0330, true, true]
p((DateTime.new(2001, 2, 3, 25) rescue $!)) #=> #<Date::Error: invalid date>
