# Dates count days across month ends and the calendar reform.
require "date"

date = Date.new(2024, 1, 31)
p date #=> #<Date: 2024-01-31 ((2460341j,0s,0n),+0s,2299161j)>
puts [date >> 1, date << 2, date + 30, date.next_year, Date.new(2023, 2, -1)].join(" ")
#=> 2024-02-29 2023-11-30 2024-03-01 2025-01-31 2023-02-28
p [date - Date.new(2023, 12, 25), date.yday, date.wday, date.cweek, date.leap?] #=> [(37/1), 31, 3, 5, true]
puts [Date.new(1582, 10, 4) + 1, Date.new(1752, 9, 2, Date::ENGLAND) + 1, date.julian].join(" ")
#=> 1582-10-15 1752-09-14 2024-01-18
puts [Date.commercial(2020, 53, 7), Date.ordinal(2024, -1), Date.jd(0)].join(" ")
#=> 2021-01-03 2024-12-31 -4712-01-01
p((date in { year: 2024, month: 1 })) #=> true
p((Date.new(1582, 10, 10) rescue $!)) #=> #<Date::Error: invalid date>
p((date + "1" rescue $!)) #=> #<TypeError: expected numeric>
