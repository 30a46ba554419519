# When `each` yields several values, some methods pass them on as they are and others as one Array.
class Pairs
  include Enumerable

  def each(*extra)
    yield 1, 2
    yield 3, 4
    yield(*extra) unless extra.empty?
  end
end

pairs = Pairs.new
p [pairs.to_a, pairs.to_a(5), pairs.first, pairs.to_h, pairs.include?([3, 4])]
#=> [[[1, 2], [3, 4]], [[1, 2], [3, 4], 5], [1, 2], {1 => 2, 3 => 4}, true]
p [pairs.map { |first| first }, pairs.flat_map { |*all| all }, pairs.filter_map { |_, second| second }]
#=> [[1, 3], [1, 2, 3, 4], [2, 4]]
p [pairs.count { |first| first == 1 }, pairs.find_index { |first| first == 3 }, pairs.all? { Integer === _1 }]
#=> [1, 1, true]
p [pairs.select { |all| all == [1, 2] }, pairs.find { |_, second| second == 4 }, pairs.group_by { |all| all }]
#=> [[[1, 2]], [3, 4], {[1, 2] => [[1, 2]], [3, 4] => [[3, 4]]}]
p [pairs.max_by(&->(first, second) { first * second }), pairs.each_with_index.to_a, pairs.each_entry.to_a]
#=> [[3, 4], [[[1, 2], 0], [[3, 4], 1]], [[1, 2], [3, 4]]]
