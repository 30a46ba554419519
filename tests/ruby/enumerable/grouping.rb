# Dealing elements into groups, slices and windows, and filtering them.
p [(1..5).partition(&:even?), (1..5).group_by { _1 % 2 }, %w[a b a].tally, %w[a].tally({ "a" => 4 })]
#=> [[[2, 4], [1, 3, 5]], {1 => [1, 3, 5], 0 => [2, 4]}, {"a" => 2, "b" => 1}, {"a" => 5}]
p(([1].tally({ 1 => :many }) rescue $!)) #=> #<TypeError: wrong argument type Symbol (expected Integer)>
p [(1..5).each_slice(2).to_a, (1..4).each_cons(3).to_a, (1..2).cycle(2).to_a, (1..3).reverse_each.to_a]
#=> [[[1, 2], [3, 4], [5]], [[1, 2, 3], [2, 3, 4]], [1, 2, 1, 2], [3, 2, 1]]
p [(1..5).each_slice(2), (1..2).each_cons(4), [1].cycle, [1, 2].cycle(3), (1..2).take_while].map(&:size)
#=> [3, 0, Infinity, 6, nil]
p(((1..2).each_slice(0) rescue $!)) #=> #<ArgumentError: invalid slice size>
p [(1..5).drop(3), (1..5).drop_while { _1 < 5 }, (1..5).grep(2..3), (1..3).grep_v(2) { -_1 }]
#=> [[4, 5], [5], [2, 3], [-1, -3]]
"kept" =~ /k/
p [["ab", :ac, 1].grep(/a/), $~[0], %w[a1 b a2].grep(/a(.)/) { $1 }] #=> [["ab", :ac], "k", ["1", "2"]]
p [1, 2, 4, 5].chunk_while { |a, b| b == a + 1 }.to_a #=> [[1, 2], [4, 5]]
p (1..2).each_with_object([]) { |n, list| list.unshift(n) } #=> [2, 1]
