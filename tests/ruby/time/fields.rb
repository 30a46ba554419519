# A Time is made from fields, seconds or text, and is exact below the second.
time = Time.utc(2024, "feb", 29, 13, 5, 9.5)
p [time, time.to_a, time.to_i, time.subsec, time.thursday?]
#=> [2024-02-29 13:05:09.5 UTC, [9, 5, 13, 29, 2, 2024, 4, 60, false, "UTC"], 1709211909, (1/2), true]
p [Time.utc(2023, 2, 31), Time.utc(-1), Time.utc(123_456, 12, 31, 24)]
#=> [2023-03-03 00:00:00 UTC, -0001-01-01 00:00:00 UTC, 123457-01-01 00:00:00 UTC]
p [Time.at(1, 500, :millisecond, in: "-03:30"), Time.new("2024-01-02 03:04:05.25 +09:00")]
#=> [1969-12-31 20:30:01.5 -0330, 2024-01-02 03:04:05.25 +0900]
p [time + 1/3r, (time + 0.1).usec, time - Time.utc(2024), time.round, time.floor]
#=> [2024-02-29 13:05:09 5/6 UTC, 600000, 5144709.5, 2024-02-29 13:05:10 UTC, 2024-02-29 13:05:09 UTC]
p time.deconstruct_keys(%i[year month zone]) #=> {year: 2024, month: 2, zone: "UTC"}
p((Time.utc(2024, 13) rescue $!)) #=> #<ArgumentError: mon out of range>
p((Time.new(2024, 1, 1, 0, 0, 0, "+25:00") rescue $!)) #=> #<ArgumentError: utc_offset out of range>
p((Time.new("2024-01-02") rescue $!)) #=> #<ArgumentError: no time information>
p((time + time rescue $!)) #=> #<TypeError: time + time?>
