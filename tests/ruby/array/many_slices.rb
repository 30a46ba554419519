# Slices that are taken again and again come to share their Array's elements. Each side still changes alone.
words = Array.new(1000, &:to_s)
slices = Array.new(100) { words[_1, 100] }
words[99] = "changed"
words.fill("gone", 100)
slices.last[1] = "own"
p [slices.first.last, slices.last.first(3), slices[-2][2], words[98, 3]]
#=> ["99", ["99", "own", "101"], "100", ["98", "changed", "gone"]]
p Array.new(100) { words[_1, 100] }.last.first(2) #=> ["changed", "gone"]

# Long Arrays that mix immediate values and objects are copied, compared and freed.
mixed = Array.new(100) { _1 % 37 == 0 ? "s#{_1}" : _1 }
copies = [mixed.rotate(40), mixed.reverse, mixed * 2, mixed.dup, mixed + []]
p [copies[3] == mixed, copies[4] == mixed, copies[1] == mixed, copies[4].eql?(mixed)]
#=> [true, true, false, true]
mixed.clear
GC.start
p copies.map { _1.grep(String).join }
#=> ["s74s0s37", "s74s37s0", "s0s37s74s0s37s74", "s0s37s74", "s0s37s74"]
