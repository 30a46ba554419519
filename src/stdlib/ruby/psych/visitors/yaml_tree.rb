# Objects to events, which by default build a tree of nodes.
#
# An object that appears twice is written once, with an anchor, and then as an alias. Whether it
# will appear again is not known when it is first met, so `register` keeps its node, and the anchor
# is added to that later. A handler that writes at once has no nodes, and repeats the object.
#
# Subclasses in RubyGems and elsewhere rely on `@emitter`, `register` and `format_time`.
require "psych"
require "psych/dumping/scalars"
require "psych/dumping/collections"
require "psych/dumping/objects"

module Psych
  module Visitors
    class YAMLTree < Visitor
      include Dumping::Scalars
      include Dumping::Collections
      include Dumping::Objects

      def self.create(options = {}, emitter = nil)
        new(emitter || TreeBuilder.new, ScalarScanner.new(ClassLoader.new), options)
      end

      attr_reader :started, :finished
      alias started? started
      alias finished? finished

      def initialize(emitter, _scanner, options)
        super()
        @emitter = emitter
        @options = options
        @started = @finished = false
        @nodes = {}.compare_by_identity
        @anchor_count = 0
        @line_width = options[:line_width]
        return unless @line_width && @line_width < -1

        raise ArgumentError,
              "Invalid line_width #{@line_width}, must be non-negative or -1 for unlimited."
      end

      def start(encoding = Nodes::Stream::UTF8)
        @started = true
        @emitter.start_stream(encoding)
      end

      def finish
        @finished = true
        @emitter.end_stream
      end

      def tree
        finish unless finished?
        @emitter.root
      end

      def push(object)
        start unless started?
        @emitter.start_document(version_directive, [], false)
        accept(object)
        @emitter.end_document(!@emitter.streaming?)
      end
      alias << push

      def accept(object)
        if (node = @nodes[object])
          @emitter.alias(node.anchor ||= (@anchor_count += 1).to_s)
        elsif object.respond_to?(:encode_with)
          write_coded(object)
        else
          visit(object)
        end
      end

      private

      def register(object, node)
        @nodes[object] = node if node.is_a?(Nodes::Node)
        node
      end

      def version_directive
        case (version = @options[:version])
        when Array then version
        when String then version.split(".").map(&:to_i)
        else version || @options[:header] ? [1, 1] : []
        end
      end

      # The block writes the children. `object` is what the node stands for, if anything.
      def write_mapping(object, tag, implicit: tag.nil?, style: Nodes::Mapping::BLOCK)
        node = @emitter.start_mapping(nil, tag, implicit, style)
        register(object, node) if object
        yield
        @emitter.end_mapping
      end

      def write_sequence(object, tag, items, style: Nodes::Sequence::BLOCK)
        node = @emitter.start_sequence(nil, tag, tag.nil?, style)
        register(object, node) if object
        items.each { |item| block_given? ? yield(item) : accept(item) }
        @emitter.end_sequence
      end

      def write_word(text, tag = nil, style = Nodes::Scalar::ANY)
        @emitter.scalar(text, nil, tag, tag.nil?, false, style)
      end
    end

    # For `Psych.safe_dump`: refuses what `safe_load` would, given the same options.
    class RestrictedYAMLTree < YAMLTree
      ALWAYS_PERMITTED = [NilClass, TrueClass, FalseClass, Integer, Float, String, Array,
                          Hash].freeze
      private_constant :ALWAYS_PERMITTED

      def initialize(emitter, scanner, options)
        super
        @permitted_classes = ALWAYS_PERMITTED + Array(options[:permitted_classes])
        @permitted_symbols = Array(options[:permitted_symbols])
      end

      def accept(object)
        if @nodes.key?(object) && !@options[:aliases]
          raise BadAlias, "Tried to dump an aliased object"
        end

        type = class_of(object)
        return super if @permitted_classes.include?(type)
        raise DisallowedClass.new("dump", type.name || type.inspect) unless type == Symbol
        return super if @permitted_symbols.include?(object)

        raise DisallowedClass.new("dump", "Symbol(#{object.inspect})")
      end
    end

    Shortcut.watch(YAMLTree)
  end
end
