# Arrays compare element by element, even when they contain themselves.
p [[1, "a"] == [1.0, "a"], [1].eql?([1.0]), [1, [2]].eql?([1, [2]]), [1] == [1, 2], [1] == 1]
#=> [true, false, true, false, false]
p [[1, 2] <=> [1, 3], [1, 2] <=> [1], ["b"] <=> ["a", 1], [1] <=> ["a"], [[1]] <=> [[1]], [] <=> 1]
#=> [-1, 1, 1, nil, 0, nil]
p [[1, ["a"]].hash == [1, ["a"]].hash, [1, 2].hash == [2, 1].hash, { [1, "a"] => :found }[[1, "a"]]]
#=> [true, false, :found]
ring = [1]
ring << ring
p ring #=> [1, [...]]
p [ring == [1, ring], ring.eql?([1, ring]), ring.hash == [1, ring].hash, ring <=> [1, ring]]
#=> [true, true, true, 0]
p((ring.flatten rescue $!)) #=> #<ArgumentError: tried to flatten recursive array>
p((ring.join rescue $!)) #=> #<ArgumentError: recursive array join>
