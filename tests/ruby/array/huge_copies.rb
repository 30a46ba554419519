# A copy of an Array of many megabytes is changed without touching the original.
original = Array.new(9_000_000, 0)
copy = original.dup
copy.pop
copy << 1
tail = original[5..]
tail.insert(1, 2)
p original.values_at(6, -1), copy.last, tail.first(3)
#=> [0, 0]
#=> 1
#=> [0, 2, 0]
