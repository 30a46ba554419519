# The tree of a YAML stream, and building it from a parser's events.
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
        text = Emitter.new(options).emit(self)
        output&.write(text)
        output || text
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
        @version, @tag_directives, @implicit, @implicit_end = version, tag_directives, implicit, true
      end

      def root = children.first
    end

    class Collection < Node
      ANY, BLOCK, FLOW = 0, 1, 2

      attr_accessor :implicit, :style

      def initialize(anchor = nil, tag = nil, implicit = true, style = BLOCK)
        @children, @anchor, @tag, @implicit, @style = [], anchor, tag, implicit, style
      end
    end

    class Sequence < Collection; end
    class Mapping < Collection; end

    class Scalar < Node
      ANY, PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED, LITERAL, FOLDED = 0, 1, 2, 3, 4, 5

      # `plain` and `quoted` say whether the tag can be left out when the value is written in that way.
      attr_accessor :value, :plain, :quoted, :style

      def initialize(value, anchor = nil, tag = nil, plain = true, quoted = false, style = ANY)
        @value, @anchor, @tag, @plain, @quoted, @style = value, anchor, tag, plain, quoted, style
      end
    end

    class Alias < Node
      def initialize(anchor)
        @anchor = anchor
      end
    end
  end

  # Ignores every event; a subclass takes those that it wants.
  class Handler
    %i[start_stream end_stream start_document end_document start_sequence end_sequence start_mapping end_mapping
       scalar alias empty event_location].each { |event| define_method(event) { |*| } }

    def streaming? = false
  end

  class TreeBuilder < Handler
    attr_reader :root

    # The block gets each document as soon as it is complete.
    def initialize(&on_document)
      @open = []
      @on_document = on_document
    end

    def event_location(start_line, start_column, end_line, end_column)
      @start_line, @start_column, @end_line, @end_column = start_line, start_column, end_line, end_column
    end

    def start_stream(encoding) = @root = enter(Nodes::Stream.new(encoding))
    def start_document(version, directives, implicit) = enter(Nodes::Document.new(version, directives, implicit))
    def start_sequence(anchor, tag, implicit, style) = enter(Nodes::Sequence.new(anchor, tag, implicit, style))
    def start_mapping(anchor, tag, implicit, style) = enter(Nodes::Mapping.new(anchor, tag, implicit, style))
    def alias(anchor) = finish(add(Nodes::Alias.new(anchor)))
    def end_sequence = finish(@open.pop)
    alias end_mapping end_sequence
    alias end_stream end_sequence

    def scalar(value, anchor, tag, plain, quoted, style)
      finish(add(Nodes::Scalar.new(value, anchor, tag, plain, quoted, style)))
    end

    def end_document(implicit_end = true)
      document = finish(@open.pop)
      document.implicit_end = implicit_end
      @on_document&.call(document)
      document
    end

    private

    def enter(node) = (@open << add(node)).last

    def add(node)
      node.start_line = @start_line
      node.start_column = @start_column
      @open.last&.children&.push(node)
      node
    end

    def finish(node)
      node.end_line = @end_line
      node.end_column = @end_column
      node
    end
  end
end
