# Tuples come in the order of their positions, and the enumerators know how many there are.
a = [1, 2, 3]
p a.permutation.map(&:join) #=> ["123", "132", "213", "231", "312", "321"]
p a.permutation(2).map(&:join) #=> ["12", "13", "21", "23", "31", "32"]
p [*1..4].combination(2).map(&:join) #=> ["12", "13", "14", "23", "24", "34"]
p [1, 2].repeated_permutation(2).map(&:join) #=> ["11", "12", "21", "22"]
p a.repeated_combination(2).map(&:join) #=> ["11", "12", "13", "22", "23", "33"]
p [a.combination(0).to_a, a.combination(4).to_a, a.permutation(-1).to_a, [].repeated_combination(0).to_a]
#=> [[[]], [], [], [[]]]
many = [*1..25]
p [many.permutation, many.combination(12), many.repeated_combination(3), a.permutation(4)].map(&:size)
#=> [15511210043330985984000000, 5200300, 2925, 0]
p [[1, 2].product([3, 4], [5]), a.product([]), [1].product]
#=> [[[1, 3, 5], [1, 4, 5], [2, 3, 5], [2, 4, 5]], [], [[1]]]
p((a.product(*[many] * 20) rescue $!)) #=> #<RangeError: too big to product>
