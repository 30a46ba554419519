# A call that has settled on one kind of method must still follow every change.
class Box
  attr_accessor :item
  def initialize(item) = @item = item
end
class Late
  attr_accessor :other, :item
  def initialize(item) = (@other, @item = 0, item)
end
class Computed
  def item = :computed
  def item=(_); :ignored; end
  def size = :own
end

def item_of(box) = box.item
def store(box, item) = (box.item = item; nil)
def size_of(thing) = thing.size
5.times { store(Box.new(1), item_of(Box.new(2))); size_of([]) }

p [Box.new(1), Late.new(2), Box.allocate, Computed.new, Struct.new(:item).new(3)].map { item_of(it) }
#=> [1, 2, nil, :computed, 3]
p [[1], "ab", "é", { a: 1 }, 1..3, Computed.new].map { size_of(it) } #=> [1, 2, 1, 1, 3, :own]
p [Box.new(1), Late.new(2), Box.allocate, Computed.new].map { store(it, 9); item_of(it) } #=> [9, 9, 9, :computed]
p((store(Box.new(1).freeze, 2) rescue $!.class)) #=> FrozenError
p((item_of(nil) rescue $!.message)) #=> "undefined method 'item' for nil"
Box.class_eval { undef item; def item(extra = 5) = @item + extra }
p item_of(Box.new(1)) #=> 6
Box.send(:private, :item)
p((item_of(Box.new(1)) rescue $!.class)) #=> NoMethodError

# One write adds a variable to objects of many shapes and sizes.
module Tagged
  def tag(value) = (@tag = value; self)
  def tagged = @tag
end
objects = Array.new(3) do
  Array.new(40) do |count|
    Class.new { include Tagged }.new.tap { |object| count.times { object.instance_variable_set(:"@v#{it}", it) } }
  end
end.flatten
objects.each_with_index { |object, index| object.tag(0).tag(index) }
p objects.map(&:tagged) == [*0...120] #=> true
p objects[39].instance_variables.last(2), objects[39].instance_variable_get(:@v38)
#=> [:@v38, :@tag]
#=> 38
p [Class.new, +"text", []].map { it.extend(Tagged).tag(1).dup.instance_variable_get(:@tag) } #=> [1, 1, 1]

# So must a comparison that is part of its `if`, and a constant that is part of its operator.
LIMIT = 3
def side(number) = if LIMIT < number then :over else :under end
p [1, 5, 2.5, 2**70, 7r].map { side(it) } #=> [:under, :over, :under, :over, :over]
Object.send(:remove_const, :LIMIT)
LIMIT = "m"
p side("z") #=> :over

# `super` from one place, for many classes.
module Loud
  def name = super.upcase
end
kinds = Array.new(300) { |index| Class.new { define_method(:name) { "k#{index}" } }.prepend(Loud) }
p 2.times.map { kinds.map { it.new.name }.uniq.size } #=> [300, 300]
kinds[0].class_eval { undef_method :name; remove_method :name rescue nil; define_method(:name) { "new" } }
p kinds[0].new.name #=> "NEW"

# Floats at the edges of those that need no object.
edges = [0.0, -0.0, 2.0**-255, (2.0**-255).next_float, (2.0**-255).prev_float, 2.0**257, (2.0**257).prev_float]
p edges.all? { |edge| [edge, -edge].all? { [it * 1.0].pack("G") == [it].pack("G") && it.to_s.to_f.eql?(it) } } #=> true
p edges.map { (it * 1.0).equal?(it * 1.0) } #=> [true, false, false, true, false, false, true]
p 1.0.object_id #=> -36028797018963966

# Builtins that a settled site does without a frame.
def answers(object) = [object.respond_to?(:ghost), object.respond_to?(:puts), object != object, [] == object]
3.times { answers(nil); answers(Object.new) }
ghostly = Class.new { def respond_to_missing?(name, _) = name == :ghost; def ==(_) = false }.new
p answers(nil), answers(ghostly), answers(ghostly)
#=> [false, false, false, false]
#=> [true, false, true, false]
#=> [true, false, true, false]
def stock(hash, key) = [hash.key?(key), (hash.fetch(key) rescue $!.class)]
p [:a, "b", [1], :z, "z", :a].map { stock({ a: nil, "b" => 2, [1] => 3 }, it) }
#=> [[true, nil], [true, 2], [true, 3], [false, KeyError], [false, KeyError], [true, nil]]

# Parameters that a call leaves out.
def gather(first, second = first + 1, *rest, key: second, **others) = [first, second, rest, key, others]
2.times { p gather(1), gather(1, 5, { key: 0 }) }
#=> [1, 2, [], 2, {}]
#=> [1, 5, [{key: 0}], 5, {}]
#=> [1, 2, [], 2, {}]
#=> [1, 5, [{key: 0}], 5, {}]
