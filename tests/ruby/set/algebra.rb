# Sets combine and compare by their members, and keep the order of insertion.
a = Set[1, 2, 3]
p a | [4], a & [3, 2, 9], a - [1], a ^ Set[3, 4]
#=> #<Set: {1, 2, 3, 4}>
#=> #<Set: {3, 2}>
#=> #<Set: {2, 3}>
#=> #<Set: {4, 1, 2}>
p [a <= Set[1, 2, 3], a < a, a <=> Set[1], a <=> Set[7], a.disjoint?([5])] #=> [true, false, 1, nil, true]
p [a.add?(1), a.delete?(9), a === 2, { a => :found }[Set[3, 2, 1]]] #=> [nil, nil, true, :found]
p((a.subset?([1]) rescue $!)) #=> #<ArgumentError: value must be a set>
p((Set.new(1) rescue $!)) #=> #<ArgumentError: value must be enumerable>
p [a.dup << 4, a.clone << 5, a.dup.freeze.clone(freeze: false) << 6, a].map(&:size) #=> [4, 4, 4, 3]
p((a.dup.freeze.clone << 7 rescue $!.class)) #=> FrozenError
