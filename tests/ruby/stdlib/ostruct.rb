# An OpenStruct grows fields on assignment, even ones named like inherited methods.
require "ostruct"

point = OpenStruct.new(x: 1, "y" => 2)
point.z = [{ deep: 3 }]
p point.x, point[:y], point.missing #=> 1
#=> 2
#=> nil
p point.dig(:z, 0, :deep) #=> 3
p [point.respond_to?(:x), point.respond_to?(:x=), point.respond_to?(:missing)] #=> [true, true, false]
p point.delete_field(:z) #=> [{deep: 3}]
p((point.delete_field(:z) rescue $!)) #=> #<NameError: no field 'z' in #<OpenStruct x=1, y=2>>
p((point.x(1) rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 1, expected 0)>
p point.to_h #=> {x: 1, y: 2}
copy = point.dup
copy.x = 9
p [point.x, copy == point, point.dup.eql?(point)] #=> [1, false, true]
request = OpenStruct.new(method: "GET", class: "first", format: "json")
p [request.method, request.class, request.format, request.class!] #=> ["GET", "first", "json", OpenStruct]

class Tree < OpenStruct
  def method_missing(name, *args) = args.empty? ? self[name] = Tree.new : super
end

tree = Tree.new
tree.trunk.left = 1
tree.trunk.right = 2
p tree #=> #<Tree trunk=#<Tree left=1, right=2>>

point.me = point
p point #=> #<OpenStruct x=1, y=2, me=#<OpenStruct ...>>
p(((point.freeze.x = 2) rescue $!.class)) #=> FrozenError
