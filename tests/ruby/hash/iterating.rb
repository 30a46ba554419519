# A block gets an entry as a pair, and may change or delete entries but not add them.
h = { a: 1, b: 2 }
h.each { |pair| print pair }
h.each { |key, value| print key, value }
puts #=> [:a, 1][:b, 2]a1b2
p [h.map { |pair| pair }, h.map(&->(key, value) { [value, key] }), h.each_with_index.to_a, h.any? { _2 > 1 }]
#=> [[[:a, 1], [:b, 2]], [[1, :a], [2, :b]], [[[:a, 1], 0], [[:b, 2], 1]], true]
p [h.min_by { |_, value| -value }, h.sum { |_, value| value }, h.sort_by { |key, _| key }.last, h.first]
#=> [[:b, 2], 3, [:b, 2], [:a, 1]]
p((h.each(&->(key, value) {}) rescue $!))
#=> #<ArgumentError: wrong number of arguments (given 1, expected 2)>
p((h.each_key { h[:c] = 3 } rescue $!)) #=> #<RuntimeError: can't add a new key into hash during iteration>
p((h.each { h.rehash } rescue $!)) #=> #<RuntimeError: rehash during iteration>
h.each_key { |key| h[key] += 1; h.delete(:b) }
h[:c] = 3
p h #=> {a: 2, c: 3}
