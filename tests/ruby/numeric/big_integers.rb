# Integers grow past the machine word and shrink back.
p [2**62 - 1 + 1, 2**32 * 2**32, (2**64 - 2**64 + 1).equal?(1)]
#=> [4611686018427387904, 18446744073709551616, true]
p [2**-2, 0**0, (-1)**(2**70 + 1), 4**0.5, (-4)**0.5] #=> [(1/4), 1, -1, 2.0, (0.0+2.0i)]
p [3.pow(200, 1_000_000_007), 3.pow(2**70, -11), Integer.sqrt(10**40)]
#=> [136318165, -7, 100000000000000000000]
p [2**53 + 1 == (2**53).to_f, 2**53 + 1 > (2**53).to_f, 10**400 < Float::INFINITY] #=> [false, true, true]
p [(2**70).to_s(36), -255.to_s(16), 1234.digits, (2**70).digits(2**32)]
#=> ["6x5kxtvuwilukg", "-ff", [4, 3, 2, 1], [0, 0, 64]]
p [12.gcd(18), (2**70).gcd(6**30), 4.lcm(-6), 0.gcdlcm(5)] #=> [6, 1073741824, 12, [5, 0]]
p((2**(2**40) rescue $!)) #=> #<ArgumentError: exponent is too large>
p((1 << 2**70 rescue $!)) #=> #<RangeError: shift width too big>
p((Integer.sqrt(-1) rescue $!)) #=> #<Math::DomainError: Numerical argument is out of domain - "isqrt">
p((10.to_s(37) rescue $!)) #=> #<ArgumentError: invalid radix 37>
