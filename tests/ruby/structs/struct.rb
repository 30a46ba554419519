# A Struct has named members that can also be reached by position.
Point = Struct.new(:x, :y) do
  def sum = x + y
end
point = Point.new(1, 2)
point.x += 10
point[:y] = 5
p [point, point.sum, point[-1], point.to_a, point.to_h, point.instance_variables]
#=> [#<struct Point x=11, y=5>, 16, 5, [11, 5], {x: 11, y: 5}, []]
p [Point.new(1), Point.new(y: 2), point == point.dup, { point => 1 }[Point.new(11, 5)]]
#=> [#<struct Point x=1, y=nil>, #<struct Point x=nil, y=2>, true, 1]
p [point.each_pair.to_a, point.values_at(1, 0..2), Point.new([7]).dig(:x, 0), (point in { x: 11 })]
#=> [[[:x, 11], [:y, 5]], [5, 11, 5, nil], 7, true]
point.y = point
p point #=> #<struct Point x=11, y=#<struct Point:...>>
Named = Struct.new(:name, keyword_init: true)
p [Named, Named.new(name: 1), Named.members] #=> [Named(keyword_init: true), #<struct Named name=1>, [:name]]
p((Point.new(1, 2, 3) rescue $!)) #=> #<ArgumentError: struct size differs>
p((Point.new(z: 1) rescue $!)) #=> #<ArgumentError: unknown keywords: z>
p((Point.new[2] rescue $!)) #=> #<IndexError: offset 2 too large for struct(size:2)>
p((Point.new[:z] rescue $!)) #=> #<NameError: no member 'z' in struct>
p(((Point.new.freeze.x = 1) rescue $!))
#=> #<FrozenError: can't modify frozen Point: #<struct Point x=nil, y=nil>>
