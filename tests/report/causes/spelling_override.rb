class Shape
  def initialize = @sides = 0
end
class Square < Shape
  def initailize(side) = @side = side
end
Square.new(2)
