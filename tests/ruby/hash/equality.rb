# Hashes compare by their entries in any order.
h = { a: 1, b: 2 }
p [h == { b: 2, a: 1.0 }, h.eql?({ b: 2, a: 1.0 }), h.hash == { b: 2, a: 1 }.hash, h.hash == { a: 2, b: 1 }.hash]
#=> [true, false, true, false]
p [h == h.dup.compare_by_identity, {} == {}.compare_by_identity, h == []] #=> [false, true, false]
p [{ a: 1 } < h, h <= h, h < h, h > { a: 2 }, h >= {}] #=> [true, true, false, false, true]
ring = {}
ring[:next] = ring
p [ring == { next: ring }, ring.hash == { next: ring }.hash] #=> [true, true]
