# Dates are read from free text, formats and standards, and written by a format.
require "date"

puts ["3rd Feb 2001", "Feb 3, 01", "20010203", "2001-W05-6", "H13.02.03"].map { |text| Date.parse(text) }.uniq
#=> 2001-02-03
puts Date.strptime("2001 04 6", "%Y %U %w"), Date.iso8601("2001-034"), Date.rfc2822("3 Feb 01 04:05 EST")
#=> 2001-02-03
#=> 2001-02-03
#=> 2001-02-03
puts Date.new(2001, 2, 3).strftime("%-d %^b %Y|%10A|%j|%G-%V|%e|%s|%q")
#=> 3 FEB 2001|  Saturday|034|2001-05| 3|981158400|%q
p((Date.parse("nothing") rescue $!)) #=> #<Date::Error: invalid date>
p((Date.strptime("2001-02-30", "%F") rescue $!)) #=> #<Date::Error: invalid date>
