# The ends, size and sum of a Range need no iteration.
p [(1...10).max, (1..0).min, (1.5..2.5).minmax, (1..10**30).last(1), (1..5).max(2)]
#=> [9, nil, [1.5, 2.5], [1000000000000000000000000000000], [5, 4]]
p [(1..10**20).size, (1..3.5).size, (1..).size, ("a".."c").size, (1..10**20).sum, (1..4).count(&:even?)]
#=> [100000000000000000000, 3, Infinity, nil, 5000000000000000000050000000000000000000, 2]
p [(1..100).bsearch { _1 * _1 >= 50 }, (0..).bsearch { 999 <=> _1 }, (0.0..9.0).bsearch { _1 >= 2.5 }]
#=> [8, 999, 2.5]
p [1..2, (1...), (.."a"), nil..nil, (1..2) == (1.0..2.0), (1..2).eql?(1.0..2.0)]
#=> [1..2, 1..., .."a", nil..nil, true, false]
p(((1...2.5).max rescue $!)) #=> #<TypeError: cannot exclude non Integer end value>
p(((..1).first rescue $!)) #=> #<RangeError: cannot get the first element of beginless range>
p((Range.new(1, "a") rescue $!)) #=> #<ArgumentError: bad value for range>
