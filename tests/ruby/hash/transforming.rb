# Filtering, merging and mapping entries.
h = { a: 1, b: 2, c: nil }
p [h.select { |_, value| value }, h.reject { |key| key == :a }, h.compact, h.slice(:b, :z), h.except(:a)]
#=> [{a: 1, b: 2}, {b: 2, c: nil}, {a: 1, b: 2}, {b: 2}, {b: 2, c: nil}]
p [h.dup.select! { true }, h.dup.reject! { |_, value| value }, h.dup.keep_if { true }, h.dup.compact!]
#=> [nil, {c: nil}, {a: 1, b: 2, c: nil}, {a: 1, b: 2}]
p h.merge({ a: 10 }, { a: 100, d: 4 }) { |_, old, new| old + new } #=> {a: 111, b: 2, c: nil, d: 4}
p [h.transform_values(&:to_i), h.transform_keys({ a: :x }, &:to_s), h.invert]
#=> [{a: 1, b: 2, c: 0}, {x: 1, "b" => 2, "c" => nil}, {1 => :a, 2 => :b, nil => :c}]
p [h.dup.transform_keys!(&:succ), h.dup.transform_values!(&:to_s), h.to_h { |key, value| [value, key] }]
#=> [{b: 1, c: 2, d: nil}, {a: "1", b: "2", c: ""}, {1 => :a, 2 => :b, nil => :c}]
p [{ a: [1, [2]] }.flatten, { a: [1, [2]] }.flatten(2), h.to_a, h.keys, h.values]
#=> [[:a, [1, [2]]], [:a, 1, [2]], [[:a, 1], [:b, 2], [:c, nil]], [:a, :b, :c], [1, 2, nil]]
large = (1..40).to_h { [_1, _1] }
p [large.select { |key| key > 20 }[30], large.delete_if { |key| key > 2 }] #=> [30, {1 => 1, 2 => 2}]
