# Data takes positional arguments or keywords, never both.
Point = Data.define(:x, :y)
p((Point.new(1, y: 2) rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 2, expected 0)>
p Point.new(1, { y: 2 }) #=> #<data Point x=1, y={y: 2}>
