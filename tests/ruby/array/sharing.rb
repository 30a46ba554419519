# A long copy or slice is independent of its source, whichever of them changes and however.
source = Array.new(200) { "item #{it}" }
changes = [
  proc { it << 1 }, proc { it[5] = 1 }, proc { it.pop }, proc { it.shift }, proc { it.unshift(1) },
  proc { it.reverse! }, proc { it.clear }, proc { it.concat(it) }, proc { it.slice!(3, 100) }, proc { it.fill(0) },
  proc { it.replace(it.drop(1)) }, proc { it.shift; it.pop; it.insert(9, 1) }, proc { it.sort! },
  proc { it.pop(199); it << 1 }
]

kept = changes.all? do |change|
  whole = source.map(&:dup)
  copy, tail = whole.dup, whole[1..]
  expected = source.map(&:dup).tap(&change)
  change.call(whole)
  change.call(copy)
  whole == expected && copy == expected && tail == source.drop(1)
end
p kept #=> true

ring = Array.new(100)
ring[0] = ring
copy = ring.dup
ring = nil
GC.start
p copy[0][0].equal?(copy[0]) #=> true
