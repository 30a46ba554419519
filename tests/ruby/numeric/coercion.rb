# An operand of another class is asked to `coerce`.
Metres = Struct.new(:count) do
  def coerce(other) = [other, count]
end
p [1 + Metres.new(2), 1.5 * Metres.new(2), 1 < Metres.new(2), 2**64 <=> Metres.new(2)] #=> [3, 3.0, true, 1]
p [1.coerce(2.5), 1.5.coerce(2), 1 <=> "1", 1 == "1"] #=> [[2.5, 1.0], [2.0, 1.5], nil, false]
p((1 + nil rescue $!)) #=> #<TypeError: nil can't be coerced into Integer>
p((1.5 * "2" rescue $!)) #=> #<TypeError: String can't be coerced into Float>
p((1 < "2" rescue $!)) #=> #<ArgumentError: comparison of Integer with String failed>
