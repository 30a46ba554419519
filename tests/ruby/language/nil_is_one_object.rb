# Each nil remembers where it was made, for reports. A program cannot tell one from another.
require "json"
require "set"
require "yaml"

def nothing; end
def leaves = (return)
Pair = Struct.new(:left, :right)
_, short = [1]
nils = [
  nil, nothing, leaves, {}[:a], {}["a"], [][0], Array.new(1)[0], "a"[/b/], (1 if false), @unset,
  Object.new.instance_variable_get(:@a), [].find { true }, (case 1 when 2 then 3 end), short,
  (1 while false), $unset, $9, Pair.new.left, JSON.parse("null"), [].first
]
plain = Array.new(nils.size)
pairs = nils.product(nils)

p nils.uniq, nils.tally #=> [nil]
#=> {nil => 20}
p nils.map(&:object_id).uniq, nils.map(&:__id__).uniq #=> [8]
#=> [8]
p nils.map(&:hash).uniq.size #=> 1
p pairs.all? { |a, b| a == b && a.equal?(b) && a.eql?(b) && a === b && !(a != b) } #=> true
p pairs.map { |a, b| a <=> b }.uniq #=> [0]
p pairs.all? { |a, b| { a => 1 }[b] == 1 && { a => 1 }.key?(b) } #=> true
p pairs.all? { |a, b| a.method(:to_a) == b.method(:to_a) } #=> true
p pairs.map { |a, b| a.method(:to_a).hash == b.method(:to_a).hash }.uniq #=> [true]
p pairs.all? { |a, b| Pair.new(a).eql?(Pair.new(b)) && (1..a) == (1..b) } #=> true
p pairs.all? { |a, b| catch(a) { throw b, true } } #=> true
p pairs.all? { |a, b| b in ^a } #=> true
p nils.none? { |each| each || each == false || false == each || each == 0 } #=> true
p nils.all? { |each| each.nil? && !each && each.frozen? && NilClass === each } #=> true
p nils.map(&:singleton_class).uniq #=> [NilClass]

large = (1..20).to_h { [_1, _1] }.merge(nil => 0)
p nils.map { large[_1] }.uniq #=> [0]
p nils.each_with_object(large.dup) { |each, table| table[each] = 1 }.size #=> 21
p nils.each_with_object({}.compare_by_identity) { |each, table| table[each] = 1 }.size #=> 1
p nils.each_with_object(ObjectSpace::WeakMap.new) { |each, table| table[each] = 1 }.size #=> 1
p [nils - [nil], nils & [nil], nils | [], nils.compact, nils.count(nil)] #=> [[], [nil], [nil], [], 20]
p [nils.to_set.size, nils.group_by(&:itself).size, nils.chunk_while { _1 == _2 }.count] #=> [1, 1, 1]
p nils.map { case _1 when 1, :a then 0 when nil then 1 end }.sum #=> 20
p nils.map { _1 in nil }.uniq #=> [true]
p [nils == plain, nils.eql?(plain), nils.hash == plain.hash, nils <=> plain] #=> [true, true, true, 0]
p [nils.index(nils.last), nils.rindex(nils.first), nils.dup.delete(nil) { :none }] #=> [0, 19, nil]
p [nils.sort.size, nils.max, nils.minmax] #=> [20, nil, [nil, nil]]
p Marshal.dump(nils) == Marshal.dump(plain) #=> true
p [nils.to_json == plain.to_json, nils.to_yaml == plain.to_yaml] #=> [true, true]
p nils.map { Kernel.instance_method(:to_s).bind_call(_1) }.uniq.size #=> 1
