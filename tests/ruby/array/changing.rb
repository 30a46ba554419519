# Storing, inserting and removing by position.
a = [1, 2, 3]
a[5] = 6
p a #=> [1, 2, 3, nil, nil, 6]
a[1, 4] = :x
a[4..] = [8, 9]
p a #=> [1, :x, 6, nil, 8, 9]
a[0, 0] = a
p a.size #=> 12
p(((a[-13] = 0) rescue $!)) #=> #<IndexError: index -13 too small for array; minimum: -12>
p(((a[-13..1] = 0) rescue $!)) #=> #<RangeError: -13..1 out of range>
p [[1, 2].insert(-2, :a, :b), [1].insert(3, 4), [3].unshift(1, 2), [1].push(2, 3) << 4]
#=> [[1, :a, :b, 2], [1, nil, nil, 4], [1, 2, 3], [1, 2, 3, 4]]
p(([1].insert(-3, 0) rescue $!)) #=> #<IndexError: index -3 too small for array; minimum: -2>
b = [1, 2]
p b.concat(b, b) #=> [1, 2, 1, 2, 1, 2]
p [b.shift(2), b.pop(3), b.pop, b.shift, b] #=> [[1, 2], [2, 1, 2], 1, nil, []]
c = [*1..7]
p [c.delete_at(-1), c.delete_at(9), c.slice!(1, 2), c.slice!(0..0), c.slice!(9, 1), c]
#=> [7, nil, [2, 3], [1], nil, [4, 5, 6]]
p [[1, 2, 3].fill(0), [1, 2, 3].fill(0, -1, 3), [1].fill(2..3) { |index| index * 10 }, [1, 2].fill(7, 5)]
#=> [[0, 0, 0], [1, 2, 0, 0, 0], [1, nil, 20, 30], [1, 2]]
d = [1, 2.0, nil, 2]
p [d.delete(2), d.delete(5) { :absent }, d.compact!, d.compact!] #=> [2, :absent, [1], nil]
p(([1].freeze << 2 rescue $!)) #=> #<FrozenError: can't modify frozen Array: [1]>
p [[1].fill(7, 3, 0), [1].fill(7, 3, -1)] #=> [[1, nil, nil], [1]]
