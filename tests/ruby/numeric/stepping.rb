# Counting loops, and the sizes of their enumerators.
p [3.times.to_a, 1.upto(3.5).to_a, 3.downto(1).to_a, 1.upto(10).size, -1.times.size]
#=> [[0, 1, 2], [1, 2, 3], [3, 2, 1], 10, 0]
p [1.step(10, 4).to_a, 10.step(by: -4, to: 1).to_a, 1.step.first(2)] #=> [[1, 5, 9], [10, 6, 2], [1, 2]]
seen = []
1.0.step(2.0, 0.25) { seen << _1 }
(2**62 - 1).step(2**62) { seen << _1 }
p seen #=> [1.0, 1.25, 1.5, 1.75, 2.0, 4611686018427387903, 4611686018427387904]
p [1.step(10, 3), 1.step(by: 2), 0.1.step(1, 0.1).size] #=> [(1.step(10, 3)), (1.step(by: 2)), 10]
p((1.step(10, 0) {} rescue $!)) #=> #<ArgumentError: step can't be 0>
p((1.upto("3") {} rescue $!)) #=> #<ArgumentError: comparison of Integer with String failed>
