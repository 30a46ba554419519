# Writes YAML nodes as text, with the indentation and line folding that Psych gives.
require "psych/scalar_writing"

module Psych
  class Emitter
    include ScalarWriting

    LONGEST_SIMPLE_KEY = 128
    private_constant :LONGEST_SIMPLE_KEY

    def initialize(options = {})
      raise NotImplementedError, "emitting events is not supported; use a node's to_yaml" unless options.is_a?(Hash)
      raise NotImplementedError, "canonical YAML is not supported" if options[:canonical]

      @step = (2..9).cover?(options[:indentation]) ? options[:indentation] : 2
      width = options[:line_width] || 0
      @width = width < 0 ? Float::INFINITY : width > @step * 2 ? width : 80
    end

    def emit(node)
      @out = +""
      @column = @flow_depth = 0
      # Whether the last thing written was blank, and whether the line holds only indentation and dashes so far.
      @after_blank = @only_indented = true
      (node.stream? ? node.children : [node]).each_with_index { |document, index| write_document(document, index == 0) }
      @out
    end

    private

    def put(text)
      @out << text
      @column += text.length
      @after_blank = @only_indented = false
    end

    def word(text) = put(@after_blank ? text : " #{text}")

    def line_break
      @out << "\n"
      @column = 0
      @after_blank = @only_indented = true
    end

    def move_to(indent)
      line_break if !@only_indented || @column > indent || (@column == indent && !@after_blank)
      put(" " * (indent - @column))
      @after_blank = @only_indented = true
    end

    # A `-`, `?` or `:`, after which a collection can start on the same line.
    def entry_mark(mark, indent)
      move_to(indent)
      put(mark)
      @only_indented = true
    end

    def write_document(document, first)
      raise "expected a document or a stream of them" unless document.document?

      @keeps_blank_lines = false
      @out << "%YAML #{document.version.join(".")}\n" if document.version.any?
      put("---") unless document.implicit && first && document.version.empty?
      write(document.root, nil)
      move_to(0)
      @out << "...\n" if !document.implicit_end || @keeps_blank_lines
    end

    # `indent` is that of the enclosing collection. `role` is :key for a key on one line, or :value.
    def write(node, indent, role = nil)
      return word("*#{node.anchor}#{" " if role == :key}") if node.alias?

      word("&#{node.anchor}") if node.anchor
      return write_scalar(node, (indent || 0) + @step, role == :key) if node.scalar?

      write_tag(node.tag) if node.tag && !node.implicit
      if @flow_depth > 0 || node.style == Nodes::Mapping::FLOW || node.children.empty?
        write_flow(node, (indent || 0) + @step)
      elsif node.mapping?
        write_mapping(node, indent ? indent + @step : 0)
      else
        write_sequence(node, indent.nil? ? 0 : role == :value && !@only_indented ? indent : indent + @step)
      end
    end

    def write_tag(tag)
      tag = tag.sub(/\Atag:yaml\.org,2002:/, "!!")
      word(tag.start_with?("!") ? tag : "!<#{tag}>")
    end

    def write_sequence(node, indent)
      node.children.each do |item|
        entry_mark("-", indent)
        write(item, indent)
      end
    end

    def simple_key?(node)
      return node.alias? || node.children.empty? unless node.scalar?

      node.value.bytesize <= LONGEST_SIMPLE_KEY && !node.value.include?("\n")
    end

    def write_mapping(node, indent)
      node.children.each_slice(2) do |key, value|
        if simple_key?(key)
          move_to(indent)
          write(key, indent, :key)
          put(":")
        else
          entry_mark("?", indent)
          write(key, indent)
          entry_mark(":", indent)
        end
        write(value, indent, :value)
      end
    end

    def write_flow(node, indent)
      word(node.mapping? ? "{" : "[")
      @after_blank = true
      @flow_depth += 1
      node.children.each_slice(node.mapping? ? 2 : 1).with_index do |(item, value), index|
        put(",") if index > 0
        move_to(indent) if @column > @width
        next write(item, indent) unless value

        word("?") unless simple_key?(item)
        write(item, indent, (:key if simple_key?(item)))
        simple_key?(item) ? put(":") : word(":")
        write(value, indent)
      end
      @flow_depth -= 1
      put(node.mapping? ? "}" : "]")
    end
  end
end
