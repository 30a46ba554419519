# `inject` in each of its forms, and `sum`, which adds Floats without losing their small parts.
p [(1..4).inject(:*), (1..4).inject(10, "+"), (1..4).inject(&:-), (1..4).inject(1) { |a, b| a * b }, [].inject(:+)]
#=> [24, 20, -8, 24, nil]
p(([1].inject rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 0, expected 1..2)>
p(([1, 2].inject(:puts) rescue $!))
#=> #<NoMethodError: private method 'puts' called for an instance of Integer>
p [([0.1] * 10).sum, [1e100, 1.0, -1e100].sum, [1, 2.5].sum, [].sum(0.0), [2**62 - 1, 1].sum]
#=> [1.0, 1.0, 3.5, 0.0, 4611686018427387904]
p [[Float::INFINITY, 1.0].sum, [Float::INFINITY, -Float::INFINITY].sum, [1, 1/2r].sum, [0.5, 1/2r].sum]
#=> [Infinity, NaN, (3/2), 1.0]
p [%w[a b].sum(""), [[1], [2]].sum([]), (1..3).sum { _1 * 2 }] #=> ["ab", [1, 2], 12]
p((["a"].sum rescue $!)) #=> #<TypeError: String can't be coerced into Integer>
large = [2**62 - 1] * 5
p [large.sum, large.inject(1, :+), [-3, 2].sum(0.5)] #=> [23058430092136939515, 23058430092136939516, -0.5]
p [[-3, 9, -7].max, [-3, 9, -7].min, [1, 2.5].max] #=> [9, -7, 2.5]
