# Enumerable's methods go through a redefined `each`; Array's own do not.
class Backwards < Array
  alias each reverse_each
end

list = Backwards[1, 2, 3]
p [list.each_slice(2).to_a, list.inject(:-), list.entries, list.map { _1 }, list.sum]
#=> [[[3, 2], [1]], 0, [3, 2, 1], [1, 2, 3], 6]
range = (1..3).dup
hash = { a: 1 }
def hash.each = yield(:other)
p [hash.map { _1 }, range.flat_map { [_1, _1] }] #=> [[:other], [1, 1, 2, 2, 3, 3]]
