# Calls something for every node of a tree, children before their parent.
require "psych"

module Psych
  module Visitors
    class DepthFirst < Visitor
      def initialize(callable)
        @callable = callable
      end

      def visit_Psych_Nodes_Node(node) = node.each { @callable.call(_1) }
    end
  end
end
