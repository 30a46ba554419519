# Rationals stay exact and in lowest terms until a Float joins in.
third = Rational(2, -6)
p [third, third + 1, 1 - third, third * third, third / 2, third**-2, third + 0.5]
#=> [(-1/3), (2/3), (4/3), (1/9), (-1/6), (9/1), 0.16666666666666669]
p [Rational(7, 2).divmod(1), Rational(7, 2) % 2, third <=> 0, Rational(4, 2) == 2]
#=> [[3, (1/2)], (3/2), -1, true]
p %i[up even down].map { |half| Rational(5, 2).round(half: half) } #=> [3, 2, 2]
p [Rational(-22, 7).floor(2), Rational(-22, 7).ceil, Rational(2222, 7).truncate(-2)] #=> [(-63/20), -3, 300]
p((third / 0 rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p((third + nil rescue $!)) #=> #<TypeError: nil can't be coerced into Rational>
