# Text and Floats become Rationals exactly, or as the simplest fraction nearby.
p ["1.5e2/4", " -3/9x", "x", "1_0.2_5"].map(&:to_r) #=> [(75/2), (-1/3), (0/1), (41/4)]
p [0.75.to_r, 0.3.rationalize, 3.14159.rationalize(0.01), -0.3.rationalize(Rational(1, 20)), nil.to_r]
#=> [(3/4), (3/10), (22/7), (-1/3), (0/1)]
p [Rational("2/3"), Rational(1.5, "1/2"), Rational("x", exception: false), 3.quo(6), 0.5.denominator]
#=> [(2/3), (3/1), nil, (1/2), 2]
p((Rational("1/3x") rescue $!)) #=> #<ArgumentError: invalid value for convert(): "1/3x">
p((Rational(nil) rescue $!)) #=> #<TypeError: can't convert nil into Rational>
p((Float::NAN.to_r rescue $!)) #=> #<FloatDomainError: NaN>
