# Neighbours are gathered into runs.
numbers = [1, 2, 4, 5, 7]
p numbers.chunk_while { |a, b| b == a + 1 }.to_a #=> [[1, 2], [4, 5], [7]]
p numbers.slice_when { |_, b| b.even? }.to_a #=> [[1], [2], [4, 5, 7]]
p [numbers.slice_before(4).to_a, numbers.slice_after(&:even?).to_a]
#=> [[[1, 2], [4, 5, 7]], [[1, 2], [4], [5, 7]]]
p numbers.chunk { |n| n == 7 ? nil : n.even? }.to_a #=> [[false, [1]], [true, [2, 4]], [false, [5]]]
p((numbers.chunk { :_other }.to_a rescue $!))
#=> #<RuntimeError: symbols beginning with an underscore are reserved>
