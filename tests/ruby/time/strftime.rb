# `strftime` with its flags and widths.
time = Time.new(2021, 1, 3, 4, 5, 6.789r, "-00:30")
puts time.strftime("%Y %C %y %m %B %b %d %e %j|%H %k %I %l %p %P %M %S %L %6N %s")
#=> 2021 20 21 01 January Jan 03  3 003|04  4 04  4 AM am 05 06 789 789000 1609648506
puts time.strftime("%A %a %u %w %G %g %V %U %W|%c|%D|%F|%r|%v")
#=> Sunday Sun 7 0 2020 20 53 01 00|Sun Jan  3 04:05:06 2021|01/03/21|2021-01-03|04:05:06 AM| 3-JAN-2021
puts time.strftime("%-d %_m %05e %^a %#p %10B|%z %:z %::z %_8z|%% %Q %Ey")
#=> 3  1 00003 SUN am    January|-0030 -00:30 -00:30:00     -030|% %Q 21
p [time.to_s, time.iso8601(2), time.getutc.xmlschema, time.ctime]
#=> ["2021-01-03 04:05:06 -0030", "2021-01-03T04:05:06.78-00:30", "2021-01-03T04:35:06Z", "Sun Jan  3 04:05:06 2021"]
