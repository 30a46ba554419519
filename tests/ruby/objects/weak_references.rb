# WeakRef and the weak maps let go of what nothing else holds, cycles included.
require "weakref"

Node = Struct.new(:link)
def cycle = Node.new.tap { _1.link = _1 }

kept = +"kept"
map, by_key = ObjectSpace::WeakMap.new, ObjectSpace::WeakKeyMap.new
map[kept] = 1
by_key[kept] = :value
references = Thread.new do
  Array.new(200) do |number|
    map[cycle] = kept
    map[number] = Object.new
    by_key["key #{number}"] = value = Object.new
    WeakRef.new(value)
  end
end.value
3.times { GC.start }
p map.size < 20, map[kept] #=> true
#=> 1
p by_key["kept"], by_key.getkey("kept").equal?(kept) #=> :value
#=> true
p references.count(&:weakref_alive?) < 20 #=> true
p WeakRef.new(kept).upcase #=> "KEPT"
begin
  references.reject(&:weakref_alive?).first.to_s
rescue WeakRef::RefError => error
  puts error.message #=> Invalid Reference - probably recycled
end
