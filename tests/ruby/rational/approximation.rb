# A Float's exact value, the simplest fraction near a number, and small powers.
def failure = yield rescue [$!.class, $!.message]

p [0.0.to_r, -0.0.to_r, 0.75.to_r, -6.0.to_r, 1e20.to_r, Rational(-2.5)]
#=> [(0/1), (0/1), (3/4), (-6/1), (100000000000000000000/1), (-5/2)]
p [Float::MAX.to_r == Float::MAX.to_i, 5e-324.to_r == Rational(1, 2**1074)] #=> [true, true]
p failure { (-Float::INFINITY).to_r } #=> [FloatDomainError, "-Infinity"]
p failure { Rational(Float::NAN) } #=> [FloatDomainError, "NaN"]
p [0.3.rationalize(1/100r), -0.333.rationalize(0.01), 3.14159.rationalize(0.001)]
#=> [(3/10), (-1/3), (201/64)]
p [(22/7r).rationalize(-1/100r), (1/3r).rationalize(0), (1/9r).rationalize(2), 0.3.rationalize]
#=> [(22/7), (1/3), (-1/1), (3/10)]
p [2**-2, (-2)**-3, 1**-2, (-1)**-3, 10**-40]
#=> [(1/4), (-1/8), 1, -1, (1/10000000000000000000000000000000000000000)]
p [(2/3r)**2, (-2/3r)**-3, 0r**0, 1r**-5, (2/3r)**0, (4/9r)**0.5, (2/3r)**2r]
#=> [(4/9), (-27/8), (1/1), (1/1), (1/1), 0.6666666666666666, (4/9)]
p [failure { 0r**-1 }, failure { 0**-1 }]
#=> [[ZeroDivisionError, "divided by 0"], [ZeroDivisionError, "divided by 0"]]

p [1.5e-30.to_r.rationalize(Rational(1, 10**32)), Rational(10**30 + 1, 3).rationalize(1/2r)]
#=> [(1/662251655629139094845698490954), (333333333333333333333333333334/1)]

# With a Float on either side, the bounds are rounded.
p [0.51.rationalize(0.01), 0.24.rationalize(0.01), 0.95.rationalize(0.05), (6/25r).rationalize(0.01)]
#=> [(1/2), (1/4), (1/1), (1/4)]
p [-0.05.rationalize(2), 1.5.rationalize(1e-17), 1.5e-30.rationalize(1e-32)]
#=> [(1/1), (3/2), (1/662251655629139172695688085504)]
p [failure { 1.5.rationalize(Float::INFINITY) }, failure { Float::NAN.rationalize(0.1) }]
#=> [[FloatDomainError, "-Infinity"], [FloatDomainError, "NaN"]]
