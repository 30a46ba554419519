# The common directives read the same on both sides of the calendar's reform, and in a DateTime's own zone.
require "date"

[Date.new(2024, 2, 29), Date.new(1500, 2, 29), Date.new(2024, 2, 29, Date::JULIAN)].each do |date|
  puts date.strftime("%a %-d %b %Y, day %j")
end
#=> Thu 29 Feb 2024, day 060
#=> Sat 29 Feb 1500, day 060
#=> Wed 29 Feb 2024, day 060
puts DateTime.new(2024, 1, 1, 23, 5, 9, "+09:00").strftime("%F %T %l%p") #=> 2024-01-01 23:05:09 11PM
p Date.new(-44, 3, 15).to_s, Date.valid_date?(1582, 10, 10)
#=> "-0044-03-15"
#=> false
p DateTime.new(2024, 1, 2, 6, 0, 0, "+03:00") - Date.new(2024, 1, 1) #=> (9/8)
