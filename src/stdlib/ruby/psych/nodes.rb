# The tree of a YAML stream.
require "psych"
require "stringio"

module Psych
  module Nodes
    class Node
      include Enumerable

      attr_reader :children
      attr_accessor :tag, :anchor, :start_line, :start_column, :end_line, :end_column

      def initialize
        @children = []
      end

      # Children come before their parent.
      def each(&block)
        return enum_for(:each) unless block

        children&.each { _1.each(&block) }
        yield self
      end

      def to_ruby(**) = Visitors::ToRuby.create(**).accept(self)
      alias transform to_ruby

      def yaml(output = nil, options = {})
        target = output || StringIO.new(String.new(encoding: Encoding::UTF_8))
        Visitors::Emitter.new(target, options).accept(self)
        output || target.string
      end
      alias to_yaml yaml

      def alias? = is_a?(Alias)
      def document? = is_a?(Document)
      def mapping? = is_a?(Mapping)
      def scalar? = is_a?(Scalar)
      def sequence? = is_a?(Sequence)
      def stream? = is_a?(Stream)
    end

    class Stream < Node
      ANY, UTF8, UTF16LE, UTF16BE = 0, 1, 2, 3

      attr_accessor :encoding

      def initialize(encoding = UTF8)
        super()
        @encoding = encoding
      end
    end

    class Document < Node
      attr_accessor :version, :tag_directives, :implicit, :implicit_end

      def initialize(version = [], tag_directives = [], implicit = false)
        super()
        @version = version
        @tag_directives = tag_directives
        @implicit = implicit
        @implicit_end = true
      end

      def root = children.first
    end

    class Collection < Node
      ANY, BLOCK, FLOW = 0, 1, 2

      attr_accessor :implicit, :style

      def initialize(anchor = nil, tag = nil, implicit = true, style = BLOCK)
        super()
        @anchor = anchor
        @tag = tag
        @implicit = implicit
        @style = style
      end
    end

    class Sequence < Collection; end
    class Mapping < Collection; end

    class Scalar < Node
      ANY, PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED, LITERAL, FOLDED = 0, 1, 2, 3, 4, 5

      # `plain` and `quoted` say whether the tag can be left out if the value is written so.
      attr_accessor :value, :plain, :quoted, :style

      def initialize(value, anchor = nil, tag = nil, plain = true, quoted = false, style = ANY)
        @value = value
        @anchor = anchor
        @tag = tag
        @plain = plain
        @quoted = quoted
        @style = style
      end
    end

    class Alias < Node
      def initialize(anchor)
        @anchor = anchor
      end
    end
  end
end
