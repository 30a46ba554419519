# Nodes to objects.
#
# A tag is split into a kind and perhaps a class name: `!ruby/struct:Point` is of the kind
# `ruby/struct`. Each type of node has a table from kinds to the methods that build them, and a
# kind that is not there is loaded as if it had no tag. A builder gives its object to `register`
# before it loads any child, so that an alias inside can refer to the object that holds it.
require "psych"
require "psych/loading/scalars"
require "psych/loading/collections"
require "psych/loading/objects"

module Psych
  module Visitors
    class ToRuby < Visitor
      include Loading::Scalars
      include Loading::Collections
      include Loading::Objects

      SCALARS = {
        "binary" => :build_binary, "float" => :build_float, "str" => :build_string,
        "ruby/string" => :build_string, "ruby/sym" => :build_symbol, "ruby/symbol" => :build_symbol,
        "ruby/class" => :build_module, "ruby/module" => :build_module,
        "ruby/encoding" => :build_encoding, "ruby/regexp" => :build_regexp,
        "ruby/range" => :build_range_from_text, "ruby/object" => :build_object_from_text
      }.freeze
      SEQUENCES = {
        "seq" => :build_array, "ruby/array" => :build_array, "omap" => :build_omap_from_pairs
      }.freeze
      MAPPINGS = {
        "map" => :build_hash, "ruby/hash" => :build_hash, "set" => :build_set,
        "omap" => :build_omap, "ruby/hash-with-ivars" => :build_hash_with_variables,
        "ruby/array" => :build_array_with_variables, "str" => :build_string_with_variables,
        "ruby/string" => :build_string_with_variables, "ruby/object" => :build_object,
        "ruby/struct" => :build_struct, "ruby/exception" => :build_exception,
        "ruby/range" => :build_range, "ruby/marshalable" => :build_marshalable
      }.freeze
      TAG = /\A(?:!|tag:yaml\.org,2002:)(?<kind>[^:]+)(?::(?<name>.+)?)?\z/
      private_constant :SCALARS, :SEQUENCES, :MAPPINGS, :TAG

      def self.create(symbolize_names: false, freeze: false, strict_integer: false)
        classes = ClassLoader.new
        new(ScalarScanner.new(classes, strict_integer:), classes, symbolize_names:, freeze:)
      end

      attr_reader :class_loader

      def initialize(scanner, class_loader, symbolize_names: false, freeze: false)
        super()
        @scanner = scanner
        @class_loader = class_loader
        @symbolize_names = symbolize_names
        @freeze = freeze
        @anchored = {}
      end

      def accept(node)
        value = visit(node)
        value = through_domain_type(node.tag, value) if node.tag
        return value unless @freeze

        value.instance_of?(String) ? -value : value.freeze
      end

      def visit_Psych_Nodes_Stream(node) = node.children.map { accept(_1) }
      def visit_Psych_Nodes_Document(node) = accept(node.root)

      def visit_Psych_Nodes_Alias(node)
        @anchored.fetch(node.anchor) { raise AnchorNotDefined, node.anchor }
      end

      def visit_Psych_Nodes_Scalar(node)
        return register(node, build_tagged(node, SCALARS, :build_plain)) if node.tag

        register(node, node.quoted ? node.value : @scanner.tokenize(node.value))
      end

      def visit_Psych_Nodes_Sequence(node)
        node.tag ? build_tagged(node, SEQUENCES, :build_array) : build_array(node, nil)
      end

      def visit_Psych_Nodes_Mapping(node)
        node.tag ? build_tagged(node, MAPPINGS, :build_hash) : build_hash(node, nil)
      end

      private

      def register(node, object)
        @anchored[node.anchor] = object if node.anchor
        object
      end

      def build_tagged(node, builders, default)
        own_class = Psych.load_tags[node.tag]
        return build_with_own_tag(node, class_loader.load(own_class)) if own_class

        kind, name = TAG.match(node.tag)&.captures
        builders.key?(kind) ? __send__(builders[kind], node, name) : __send__(default, node, nil)
      end

      # `!example.com,2002/point` is short for `tag:example.com,2002:point`.
      def through_domain_type(tag, value)
        return value if Psych.domain_types.empty?

        name = tag.sub(%r{\A[!/]+}, "").sub(%r{(?<=\d)/}) { $`.match?(/,\d+\z/) ? ":" : "/" }
        name = "tag:#{name}" unless name.start_with?("tag:", "x-private")
        full_tag, block = Psych.domain_types[name]
        block ? block.call(full_tag, value) : value
      end
    end

    class NoAliasRuby < ToRuby
      def visit_Psych_Nodes_Alias(_node) = raise(AliasesNotEnabled)
    end

    Shortcut.watch(ToRuby)
    Shortcut.watch(NoAliasRuby)
  end
end
