# Making Hashes, and which settings their copies keep.
p [Hash[1, 2], Hash[[[1, 2], [3]]], Hash[a: 1], Hash(nil), Hash([]), Hash.new(0, capacity: 8)[:a]]
#=> [{1 => 2}, {1 => 2, 3 => nil}, {a: 1}, {}, {}, 0]
p((Hash[1] rescue $!)) #=> #<ArgumentError: odd number of arguments for Hash>
p((Hash[[1]] rescue $!)) #=> #<ArgumentError: wrong element type Integer at 0 (expected array)>
p((Hash(1) rescue $!)) #=> #<TypeError: can't convert Integer into Hash>
p((Hash.new(size: 1) rescue $!)) #=> #<ArgumentError: unknown keyword: :size>
class Settings < Hash; end
source = Settings.new(:default).compare_by_identity.update(a: 1)
copies = [source.dup, source.merge({}), source.to_h, source.select { true }, source.compact, source.invert]
p copies.map(&:class) #=> [Settings, Settings, Hash, Hash, Settings, Hash]
p copies.map(&:default) #=> [:default, :default, :default, nil, :default, nil]
p copies.map(&:compare_by_identity?) #=> [true, true, true, true, true, false]
key = [1]
table = { key => :value }
key << 2
p table.rehash[[1, 2]] #=> :value
