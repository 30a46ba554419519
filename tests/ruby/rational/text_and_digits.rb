# Reading a Rational from text, and rounding one on either side of 64 bits.
p [" -1_0/4x", "1__0", "2.50e1", ".5/.25", "1e", "1/x", "1e-20"].map(&:to_r)
#=> [(-5/2), (1/1), (25/1), (2/1), (1/1), (1/1), (1/100000000000000000000)]
p ["1/3 ", "1/", "1e2/5", ""].map { Rational(_1, exception: false) } #=> [(1/3), nil, (20/1), nil]
p [(5/2r).round(half: :even), (-5/2r).round, (-22/7r).floor(2), (-22/7r).to_i, 1250r.round(-2)]
#=> [2, -3, (-63/20), -3, 1300]
p Rational(2**62 - 1, 3_000).ceil(2) #=> (153722867280912931/100)
p [(2**62 - 1).round(-18), -25.round(-1, half: :even)] #=> [5000000000000000000, -20]
p %w[1. 1.e2 1./2 1._2].map { [it.to_r, Rational(it, exception: false)] }
#=> [[(1/1), (1/1)], [(1/1), nil], [(1/2), (1/2)], [(1/1), nil]]
