# A Rational is exact, in lowest terms, whatever the size of its parts.
p [1/3r + 1/6r, 1/3r - 1, 2 * (3/4r), 1/2r / (-1/4r), 1/2r + 0.25, (2/3r)**-2]
#=> [(1/2), (-2/3), (3/2), (-2/1), 0.75, (9/4)]
p [Rational(2**62 - 1, 3) * Rational(2**62 - 3, 5), Rational(2**70, 2**68) + 1]
#=> [(7089215977519551316004722963591987201/5), (5/1)]
p [1/3r <=> 1/2r, 2r == 2, 1/2r == 0.5, 1/3r <=> nil, { 1/2r => 1 }[2/4r]] #=> [-1, true, true, nil, 1]
p [Rational("1.25"), Rational(3, -6), 0.75.to_r, 0.3.rationalize, (7/2r).round, (1/3r).to_f]
#=> [(5/4), (-1/2), (3/4), (3/10), 4, 0.3333333333333333]
p((Rational(1, 0) rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p((1/2r / 0 rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p((1/2r + nil rescue $!)) #=> #<TypeError: nil can't be coerced into Rational>
