# Years of any size, and months that a calendar reform cut short.
require "date"

far = Date.new(10**30, 2, 29)
p far.jd #=> 365242500000000000000000001721119
p far.strftime("%F %a %G-%V")
#=> "1000000000000000000000000000000-02-29 Tue 1000000000000000000000000000000-09"
p (far >> 12).to_s #=> "1000000000000000000000000000001-02-28"
p Marshal.load(Marshal.dump(far)) == far #=> true
p Date.new(-10**20, 2, 29).julian? #=> true

p (Date.new(1582, 9, 10) >> 1).to_s #=> "1582-10-04"
p Date.new(1582, 10, -18).to_s #=> "1582-10-04"
p Date.new(1752, 12, 31, Date::ENGLAND).yday #=> 355
p Date.valid_civil?(1752, 9, 5, Date::ENGLAND) #=> false
p Date.jd(2_380_032, 2_380_027).leap? #=> true

# Ruby 1.8 marshalled the day as a Rational object, and the reform as a Date::Infinity.
old = "\x04\bu:\tDateP\x04\b[\bo:\rRational\a:\x0F@numeratori\x03\xCF\xD3J:\x11@denominatori\a" \
      "i\x00o:\x13Date::Infinity\x06:\a@di\xFA"
p Marshal.load(old) #=> #<Date: 2001-02-03 ((2451944j,0s,0n),+0s,-Infj)>
