# Marshal keeps the offset and every fraction of a Time.
times = [Time.utc(2000, 1, 2, 3, 4, 5), Time.at(1/3r, in: "+09:00"), Time.utc(1600), Time.utc(80_000)]
p Marshal.load(Marshal.dump(times))
#=> [2000-01-02 03:04:05 UTC, 1970-01-01 09:00:00 1/3 +0900, 1600-01-01 00:00:00 UTC, 80000-01-01 00:00:00 UTC]
p Marshal.dump(times[0]) #=> "\x04\bIu:\tTime\rC\x00\x19\xC0\x00\x00P\x10\x06:\tzoneI\"\bUTC\x06:\x06EF"
