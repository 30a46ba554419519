# Making Arrays and converting them. What a subclass's methods build is a plain Array.
p [Array.new(2), Array.new(2, :a), Array.new(3) { |index| index**2 }, Array.new([1]), Array[1, 2]]
#=> [[nil, nil], [:a, :a], [0, 1, 4], [1], [1, 2]]
p((Array.new(-1) rescue $!)) #=> #<ArgumentError: negative array size>
p [Array(nil), Array([1]), Array(1..2), Array({ a: 1 }), Array("text"), Array.try_convert(1)]
#=> [[], [1], [1, 2], [[:a, 1]], ["text"], nil]
p [[1, 2] * 2, [1, 2] * "-", [] * 5, [1] + [2]] #=> [[1, 2, 1, 2], "1-2", [], [1, 2]]
p(([1] * -1 rescue $!)) #=> #<ArgumentError: negative argument>
p(([1] + 2 rescue $!)) #=> #<TypeError: no implicit conversion of Integer into Array>
class Stack < Array; end
stack = Stack[1, 2]
p [stack, stack.dup, stack.to_ary, stack.to_a, stack[0, 1], stack.reverse, stack * 1].map(&:class)
#=> [Stack, Stack, Stack, Array, Array, Array, Array]
p [[[1, 2]].to_h, %w[a b].to_h { |name| [name, name.upcase] }] #=> [{1 => 2}, {"a" => "A", "b" => "B"}]
p(([[1, 2], 3].to_h rescue $!)) #=> #<TypeError: wrong element type Integer at 1 (expected array)>
p(([[1]].to_h rescue $!)) #=> #<ArgumentError: wrong array length at 0 (expected 2, was 1)>
