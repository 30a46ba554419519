# A stepped range knows its size and its end without walking.
p (1...10).step(3).then { |numbers| [numbers, numbers.size, numbers.last(2), numbers.to_a] }
#=> [((1...10).step(3)), 3, [4, 7], [1, 4, 7]]
p 1.0.step(2.0, 0.5).to_a #=> [1.0, 1.5, 2.0]
p (0.0...0.3).step(0.1).to_a #=> [0.0, 0.1, 0.2]
p 1.step(by: 2).then { |odd| [odd, odd.first(3), odd.size] } #=> [(1.step(by: 2)), [1, 3, 5], Infinity]
p((1.step(by: 2).last rescue $!))
#=> #<RangeError: cannot get the last element of endless arithmetic sequence>
