# Building the tree of nodes from events.
require "psych"

module Psych
  class TreeBuilder < Handler
    attr_reader :root

    def initialize
      @open = []
    end

    def event_location(start_line, start_column, end_line, end_column)
      @start_line = start_line
      @start_column = start_column
      @end_line = end_line
      @end_column = end_column
    end

    def start_stream(encoding)
      @root = open_node(Nodes::Stream.new(encoding))
    end

    def start_document(version, tag_directives, implicit)
      open_node(Nodes::Document.new(version, tag_directives, implicit))
    end

    def start_sequence(anchor, tag, implicit, style)
      open_node(Nodes::Sequence.new(anchor, tag, implicit, style))
    end

    def start_mapping(anchor, tag, implicit, style)
      open_node(Nodes::Mapping.new(anchor, tag, implicit, style))
    end

    def scalar(value, anchor, tag, plain, quoted, style)
      mark_end(attach(Nodes::Scalar.new(value, anchor, tag, plain, quoted, style)))
    end

    def alias(anchor) = mark_end(attach(Nodes::Alias.new(anchor)))
    def end_sequence = mark_end(@open.pop)
    def end_mapping = mark_end(@open.pop)
    def end_stream = mark_end(@open.pop)

    def end_document(implicit_end = !streaming?)
      @open.last.implicit_end = implicit_end
      mark_end(@open.pop)
    end

    private

    def open_node(node)
      @open << attach(node)
      node
    end

    def attach(node)
      node.start_line = @start_line
      node.start_column = @start_column
      @open.last&.children&.push(node)
      node
    end

    def mark_end(node)
      node.end_line = @end_line
      node.end_column = @end_column
      node
    end
  end

  Shortcut.watch(TreeBuilder)
end
