# An Integer is an endless string of bits in two's complement.
p [12 & 10, 12 | 10, 12 ^ 10, ~12, -(2**64) & (2**66 - 1)] #=> [8, 14, 6, -13, 55340232221128654848]
p [1 << 64, 1 << -1, -1 >> 200, 2**70 >> 68, -(2**70) >> 2**70] #=> [18446744073709551616, 0, -1, 4, -1]
p [10[1], 10[0], -1[500], 0b11010[1, 3], 0b11010[1..3], 0b11010[3..]] #=> [1, 0, 1, 5, 5, 3]
p [255.bit_length, -256.bit_length, (2**64).bit_length] #=> [8, 8, 65]
p [6.allbits?(2), 6.anybits?(9), 6.nobits?(9)] #=> [true, false, true]
p((1 & 1.5 rescue $!)) #=> #<TypeError: 1.5 can't be coerced into Integer>
p((1[..3] rescue $!)) #=> #<ArgumentError: The beginless range for Integer#[] results in infinity>
