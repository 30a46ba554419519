# Makes objects from YAML nodes.
module Psych
  module Visitors
    class ToRuby
      CORE = "tag:yaml.org,2002:"
      REGEXP_FLAGS = { "i" => Regexp::IGNORECASE, "x" => Regexp::EXTENDED, "m" => Regexp::MULTILINE,
                       "n" => Regexp::NOENCODING }.freeze
      private_constant :CORE, :REGEXP_FLAGS

      def self.create(loader: ClassLoader.new, strict_integer: false, **)
        new(ScalarScanner.new(loader, strict_integer:), loader, **)
      end

      attr_reader :class_loader

      def initialize(scanner, class_loader, symbolize_names: false, freeze: false, aliases: true)
        @scanner, @class_loader, @anchors = scanner, class_loader, {}
        @symbolize_names, @freeze, @aliases = symbolize_names, freeze, aliases
      end

      def accept(node)
        object = case node
                 when Nodes::Scalar then remember(node, scalar(node))
                 when Nodes::Mapping then node.tag ? tagged_mapping(node) : fill(remember(node, {}), node)
                 when Nodes::Sequence then sequence(node)
                 when Nodes::Alias then aliased(node.anchor)
                 when Nodes::Document then accept(node.root)
                 else node.children.map { accept(_1) }
                 end
        object = as_domain_type(node.tag, object) if node.tag
        @freeze && !node.alias? ? object.freeze : object
      end

      private

      def remember(node, object)
        @anchors[node.anchor] = object if node.anchor
        object
      end

      def aliased(anchor)
        raise AliasesNotEnabled unless @aliases

        @anchors.fetch(anchor) { raise AnchorNotDefined, anchor }
      end

      def as_domain_type(tag, object)
        name, block = Psych.domain_types["tag:#{tag.sub(%r{\A(?:[!/]+|tag:)}, "").sub(%r{(,\d+)/}, '\1:')}"]
        block ? block.call(name, object) : object
      end

      def load(name) = class_loader.load(name)

      def scalar(node)
        text = node.value
        return node.quoted ? text : @scanner.tokenize(text) unless node.tag
        return decode(node, :scalar=) { text } if Psych.load_tags.key?(node.tag)

        case node.tag.sub(CORE, "!")
        when "!binary" then text.unpack1("m")
        when %r{\A!(?:str|ruby/string)(?::(.+))?\z} then $1 ? load($1).allocate.replace(text) : text
        when "!float" then Float(@scanner.tokenize(text))
        when %r{\A!ruby/sym(?:bol)?\z} then class_loader.symbolize(text)
        when "!ruby/class", "!ruby/module" then load(text)
        when "!ruby/encoding" then load("Encoding").find(text)
        when "!ruby/regexp" then regexp(text)
        when "!ruby/range" then range(*text.partition(/\.{2,3}/))
        when "!ruby/object:BigDecimal" then require("bigdecimal").then { load("BigDecimal")._load(text) }
        when "!ruby/object:Rational" then load("Rational") && Rational(text)
        when "!ruby/object:Complex" then load("Complex") && Complex(text)
        when "!ruby/object:DateTime" then load("DateTime").parse(text)
        else @scanner.tokenize(text)
        end
      end

      def regexp(text)
        source, flags = text.match(%r{\A/(.*)/([mixn]*)\z}m)&.captures
        load("Regexp").new(source || text, flags.to_s.chars.uniq.sum(&REGEXP_FLAGS))
      end

      def range(first, dots, last) = load("Range").new(@scanner.tokenize(first), @scanner.tokenize(last), dots == "...")

      def sequence(node)
        return decode(node, :seq=) { node.children.map { accept(_1) } } if Psych.load_tags.key?(node.tag)

        if ["!omap", "#{CORE}omap"].include?(node.tag)
          return node.children.reduce(remember(node, Omap.new)) { |map, pair| fill(map, pair) }
        end

        list = remember(node, node.tag =~ %r{\A!(?:seq|ruby/array):(.+)} ? load($1).allocate : [])
        node.children.each { list << accept(_1) }
        list
      end

      def fill(hash, node, symbolize = @symbolize_names)
        node.children.each_slice(2) do |key_node, value_node|
          key, value = accept(key_node), accept(value_node)
          merged = merged_hashes(value, value_node) if key == "<<" && key_node.tag != "#{CORE}str"
          next merged.reverse_each { hash.merge!(_1) } if merged

          hash[symbolize && key.is_a?(String) ? key.to_sym : key] = value
        end
        hash
      end

      def merged_hashes(value, node)
        hashes = node.sequence? ? value : [value]
        hashes if hashes.all?(Hash)
      end

      def fields(node) = fill({}, node, false)

      def tagged_mapping(node)
        return decode(node, :map=) { fields(node) } if Psych.load_tags.key?(node.tag)

        kind, name = node.tag.sub(CORE, "!").split(":", 2)
        case kind
        when "!ruby/object" then object(node, name || "Object")
        when "!ruby/struct" then struct(node, name)
        when "!ruby/exception" then exception(node, name || "Exception")
        when "!ruby/range" then remember(node, load("Range").new(*fields(node).values_at("begin", "end", "excl")))
        when "!ruby/string", "!str" then with_content(node, load(name) || String, "str")
        when "!ruby/array" then with_content(node, load(name), "internal")
        when "!ruby/hash-with-ivars" then with_content(node, load(name) || Hash, "elements")
        when "!ruby/hash", "!map" then fill(remember(node, (load(name) || Hash).allocate), node)
        when "!ruby/marshalable" then remember(node, load(name).allocate).tap { _1.marshal_load(fields(node)) }
        when "!set" then fill(remember(node, load("Psych::Set").new), node)
        when "!omap" then fill(remember(node, load("Psych::Omap").new), node)
        else fill(remember(node, {}), node)
        end
      end

      def object(node, name)
        type = load(name)
        case name
        when "Rational" then remember(node, Rational(*fields(node).values_at("numerator", "denominator")))
        when "Complex" then remember(node, Complex(*fields(node).values_at("real", "image")))
        when "Set" then remember(node, type.new).merge(fields(node).fetch("hash", {}).keys)
        else restore(remember(node, type.allocate), fields(node), node.tag)
        end
      end

      def struct(node, name)
        unless name
          values = fields(node)
          type = load("Struct").new(*values.keys.map { class_loader.symbolize(_1.to_s) })
          return remember(node, type.new(*values.values))
        end

        struct = remember(node, load(name).allocate)
        members, others = fields(node).partition { |key, _| struct.members.include?(class_loader.symbolize(key.to_s)) }
        members.each { |key, value| struct[key] = value }
        restore(struct, others.to_h, node.tag)
      end

      def exception(node, name)
        error, values = remember(node, load(name).allocate), fields(node)
        ::Exception.instance_method(:initialize).bind_call(error, values.delete("message"))
        error.set_backtrace(values.delete("backtrace"))
        restore(error, values, node.tag)
      end

      # A String, Array or Hash that has instance variables too.
      def with_content(node, type, key)
        object, values = remember(node, type.allocate), fields(node)
        object.replace(values.delete(key)) if values.key?(key)
        restore(object, values.fetch("ivars", values), node.tag)
      end

      def decode(node, setter)
        object = remember(node, load(Psych.load_tags[node.tag]).allocate)
        return restore(object, yield, node.tag) if setter == :map=

        object.init_with(Coder.new(node.tag).tap { _1.public_send(setter, yield) }) if object.respond_to?(:init_with)
        object
      end

      def restore(object, values, tag)
        if object.respond_to?(:init_with)
          object.init_with(Coder.new(tag).tap { _1.map = values })
        else
          values.each { |name, value| object.instance_variable_set("@#{name.to_s.delete_prefix("@")}", value) }
        end
        object
      end
    end
  end
end
