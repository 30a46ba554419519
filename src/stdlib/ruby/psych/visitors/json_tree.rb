# Objects to nodes, for `Psych.to_json`: whatever is text goes in double quotes.
require "psych"

module Psych
  module Visitors
    class JSONTree < YAMLTree
      def self.create(options = {}) = super(options, JSON::TreeBuilder.new)

      def visit_String(text)
        @emitter.scalar(text.to_s, nil, nil, false, true, Nodes::Scalar::DOUBLE_QUOTED)
      end
      alias visit_Symbol visit_String

      def visit_Time(time) = visit_String(format_time(time))
      def visit_DateTime(moment) = visit_Time(moment.to_time)
    end
  end
end
