# A block may change the array that it walks, or leave early.
a = [1, 2]
p a.map { |n| a << 9 if a.size < 3; n } #=> [1, 2, 9]
b = [1, 2, 3, 4]
b.each { |n| print n; b.pop }
b.reverse_each { |n| print n; b.clear }
puts #=> 122
c = [1, 2, 3, 4, 5]
c.select! { |n| n == 4 ? break : n.odd? }
p c #=> [1, 3, 4, 5]
p [c.dup.reject!(&:zero?), c.dup.delete_if(&:odd?), c.dup.keep_if(&:odd?), c.dup.map! { _1 * 2 }]
#=> [nil, [4], [1, 3, 5], [2, 6, 8, 10]]
p((c.map! { c.freeze } rescue $!)) #=> #<FrozenError: can't modify frozen Array: [1, 3, 4, 5]>
d = [3, 1, 2]
p d.sort { |left, right| d.clear; left <=> right } #=> [1, 2, 3]
p [*1..50].sort { |left, right| (left * 7 + right) % 3 - 1 }.sum #=> 1275
