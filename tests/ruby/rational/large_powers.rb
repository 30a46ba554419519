# A power is in lowest terms already, however large, and its sign goes to the numerator.
power = Rational(-7, 2)**100_001
p power.numerator.negative?, power.denominator.bit_length
#=> true
#=> 100002
p Rational(-2, 3)**-3, Rational(-2, 3)**-2, Rational(0)**0
#=> (-27/8)
#=> (9/4)
#=> (1/1)
p((Rational(0)**-1 rescue $!)) #=> #<ZeroDivisionError: divided by 0>
