# A breadth-first search of a grid, with Structs as the members of Sets.
require "set" unless Object.const_defined?(:Set)
size = Integer(ARGV[0] || 90_000)

Point = Struct.new(:x, :y) do
  def neighbours = [Point.new(x + 1, y), Point.new(x - 1, y), Point.new(x, y + 1), Point.new(x, y - 1)]
end

side = Math.sqrt(size).to_i
walls = Set.new((0...size / 8).map { |n| Point.new(n * 37 % side, n * 91 / 7 % side + 1) })
seen = Set[Point.new(0, 0)]
queue = seen.to_a
while (point = queue.shift)
  point.neighbours.each do |near|
    next unless near.x.between?(0, side) && near.y.between?(0, side)

    queue << near if !walls.include?(near) && seen.add?(near)
  end
end
puts seen.size, (seen | walls).size, (seen & walls).size
