# The least and greatest few of small Integers, and filling to the end.
numbers = [5, 1, -2**62, 9, 1]
p [numbers.min(2), numbers.max(4), numbers.max(9).size, numbers.count(1)]
#=> [[-4611686018427387904, 1], [9, 5, 1, 1], 5, 2]
p [[1, 2, 3].fill(0, 1), [1, 2].fill(0, 3, 2), [1, 2].fill(0, 5)]
#=> [[1, 0, 0], [1, 2, nil, 0, 0], [1, 2]]
