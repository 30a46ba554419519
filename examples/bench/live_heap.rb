# Keeps a large linked structure alive while it makes garbage, some of it in cycles.
size = Integer(ARGV[0] || 600_000)

class Node
  attr_accessor :parent
  attr_reader :name, :children

  def initialize(name, parent)
    @name = name
    @parent = parent
    @children = []
    parent.children << self if parent
  end
end

nodes = [Node.new("root", nil)]
size.times { |n| nodes << Node.new("node #{n}", nodes[n / 4]) }

sum = 0
(size * 2).times do |n|
  scratch = Node.new("scratch", nil)
  Node.new("leaf", scratch)
  sum += scratch.children.size + nodes[n * 7919 % size].children.size
end
puts sum, nodes.last.parent.name
