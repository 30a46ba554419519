# A Data is frozen, and its `initialize` always gets keywords.
Size = Data.define(:width, :height) do
  def initialize(width:, height: width) = super
end
p [Size.new(2), Size.new(width: 1, height: 3).with(height: 4), Size[1, 2].to_h, Size.new(1).frozen?]
#=> [#<data Size width=2, height=2>, #<data Size width=1, height=4>, {width: 1, height: 2}, true]
Pair = Data.define(:left, :right)
p [Pair.new(1, 2) == Pair.new(1.0, 2), Pair.new(1, 2).eql?(Pair.new(1.0, 2)), (Pair.new(1, 2) in { left: 1 })]
#=> [true, false, true]
p((Pair.new(1) rescue $!)) #=> #<ArgumentError: missing keyword: :right>
p((Pair.new(1, 2, 3) rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 3, expected 0..2)>
p((Pair.new(left: 1, right: 2, top: 3) rescue $!)) #=> #<ArgumentError: unknown keyword: :top>
p((Pair.new(1, 2).with(1) rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 1, expected 0)>
