# Call sites that see from two to eight classes, with `super` and modules.
size = Integer(ARGV[0] || 6000)

module Weighted
  def weight = area * density
end

class Shape
  include Weighted
  attr_reader :side

  def initialize(side) = @side = side
  def density = 2
  def area = side * side
end

class Square < Shape; end
class Triangle < Shape; def area = super / 2; end
class Cube < Shape; def area = super * 6; end
class Strip < Shape; def area = side; end
class Ingot < Cube; def density = 19; end
class Foam < Cube; def density = 1; end
class Dot < Shape; def area = 0; end
class Frame < Square; def area = super - (side - 1) * (side - 1); end

kinds = [Square, Triangle, Cube, Strip, Ingot, Foam, Dot, Frame]
few = Array.new(300) { |n| kinds[n % 2].new(n) }
many = Array.new(300) { |n| kinds[n * 5 % 8].new(n) }
sum = 0
size.times do
  few.each { |shape| sum += shape.area }
  many.each { |shape| sum += shape.weight + shape.side }
end
puts sum
