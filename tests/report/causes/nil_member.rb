Point = Struct.new(:x, :y)
height = Point.new(1).y
height * 2
