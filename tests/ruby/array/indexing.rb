# Reading by index, by start and length, by range and by arithmetic sequence.
a = [10, 20, 30, 40]
p [a[0], a[-1], a[4], a[-5], a[1.9], a.at(-2)] #=> [10, 40, nil, nil, 20, 30]
p [a[1, 2], a[4, 1], a[5, 1], a[-2, 9], a[0, -1]] #=> [[20, 30], [], nil, [30, 40], nil]
p [a[1..], a[..-2], a[1...-1], a[4..], a[5..], a[-9..1], a[2..0]]
#=> [[20, 30, 40], [10, 20, 30], [20, 30], [], nil, nil, []]
p [a[(0..).step(2)], a[(3..0).step(-2)], a[(2...0).step(-1)], a[(9..).step(1)]]
#=> [[10, 30], [40, 20], [30, 20], nil]
p((a[(0..9).step(2)] rescue $!)) #=> #<RangeError: ((0..9).step(2)) out of range>
p [a.first, a.first(2), a.last, a.last(9), a.take(0), a.drop(3), a.drop(9)]
#=> [10, [10, 20], 40, [10, 20, 30, 40], [], [40], []]
p a.values_at(0, -1, 7, 2..5) #=> [10, 40, nil, 30, 40, nil, nil]
p [a.fetch(-1), a.fetch(9, :none), a.fetch(9) { |index| index * 2 }, a.fetch_values(1, 8) { :gap }]
#=> [40, :none, 18, [20, :gap]]
p((a.fetch(-5) rescue $!)) #=> #<IndexError: index -5 outside of array bounds: -4...4>
p((a.first(-1) rescue $!)) #=> #<ArgumentError: negative array size>
p((a["1"] rescue $!)) #=> #<TypeError: no implicit conversion of String into Integer>
p [[[1, { b: [5] }]].dig(0, 1, :b, 0), [[]].dig(0, 3, 4)] #=> [5, nil]
p(([1].dig(0, 0) rescue $!)) #=> #<TypeError: Integer does not have #dig method>
