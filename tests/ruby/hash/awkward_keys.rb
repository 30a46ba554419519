# Keys that share one hash code are each compared once in a search.
class Key
  class << self
    attr_accessor :comparisons
  end
  attr_reader :id

  def initialize(id) = @id = id
  def hash = 1

  def eql?(other)
    Key.comparisons += 1
    id == other.id
  end
end
Key.comparisons = 0
table = 300.times.to_h { [Key.new(_1), _1] }
p 300.times.count { table[Key.new(_1)] == _1 } #=> 300
p Key.comparisons <= 300 * 300 * 2 #=> true

# `[fields].hash` ends on objects that refer to one another.
class Node
  attr_accessor :peer

  def hash = [peer, 1].hash
end
left, right = Node.new, Node.new
left.peer, right.peer = right, left
p left.hash == right.hash #=> true
p({ left => 1 }[left]) #=> 1
