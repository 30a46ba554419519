# Makes YAML nodes from objects, choosing each one's tag and each string's quotes.
module Psych
  module Visitors
    class YAMLTree
      Scalar = Nodes::Scalar
      ALWAYS_SAFE = [NilClass, TrueClass, FalseClass, Integer, Float, String, Array, Hash].freeze
      private_constant :Scalar, :ALWAYS_SAFE

      def self.create(options = {}) = new(options)

      attr_reader :tree

      # With `permitted_classes` among the options, any other class is refused.
      def initialize(options = {})
        @options = options
        @tree = Nodes::Stream.new
        @scanner = ScalarScanner.new(ClassLoader.new)
        @seen = {}.compare_by_identity
        @anchors = 0
      end

      def push(object)
        @seen.clear
        version = @options[:header] || @options[:version] ? [1, 1] : []
        tree.children << Nodes::Document.new(version).tap { _1.children << accept(object) }
        self
      end
      alias << push

      def accept(object)
        return alias_of(object) if @seen.key?(object)

        check_permitted(object) if @options[:permitted_classes]
        return coded(object) if object.respond_to?(:encode_with)

        case object
        when String then string(object)
        when nil then Scalar.new("", nil, "tag:yaml.org,2002:null")
        when true, false, Integer then Scalar.new(object.to_s)
        when Float then Scalar.new(object.to_s.sub("Infinity", ".inf").sub("NaN", ".nan"))
        when Symbol then object.empty? ? tagged("", "!ruby/symbol") : Scalar.new(":#{object}")
        when Hash then hash_node(object)
        when Array then array(object)
        else other(object)
        end
      end

      private

      def remember(object, node) = @seen[object] = node

      def alias_of(object)
        raise BadAlias, "Tried to dump an aliased object" if @options[:permitted_classes] && !@options[:aliases]

        Nodes::Alias.new(@seen[object].anchor ||= (@anchors += 1).to_s)
      end

      def check_permitted(object)
        symbols = @options[:permitted_symbols] || []
        return if object.is_a?(Symbol) && symbols.include?(object)
        return if ALWAYS_SAFE.include?(object.class) || @options[:permitted_classes].include?(object.class)

        raise DisallowedClass.new("dump", object.is_a?(Symbol) ? "Symbol(#{object.inspect})" : object.class.name)
      end

      def tagged(text, tag, style = Scalar::ANY) = Scalar.new(text, nil, tag, false, false, style)
      def variables(object) = object.instance_variables.to_h { [_1.name[1..], object.instance_variable_get(_1)] }
      def raw_variables(object) = object.instance_variables.to_h { [_1, object.instance_variable_get(_1)] }

      # The tag names the object's class, unless that is `implied` or has no name.
      def tag_for(object, kind, implied = nil)
        ["!ruby/#{kind}", *(object.class.name unless object.class == implied)].join(":")
      end

      def mapping(object, tag, pairs, style = Nodes::Mapping::BLOCK)
        node = remember(object, Nodes::Mapping.new(nil, tag, tag.nil?, style))
        pairs.each do |key, value|
          key = key.name if @options[:stringify_names] && key.is_a?(Symbol)
          node.children << accept(key) << accept(value)
        end
        node
      end

      def sequence(object, tag, items, style = Nodes::Sequence::BLOCK)
        node = remember(object, Nodes::Sequence.new(nil, tag, tag.nil?, style))
        items.each { node.children << accept(_1) }
        node
      end

      def hash_node(hash)
        return mapping(hash, nil, hash) if hash.instance_of?(Hash)
        return mapping(hash, "!set", hash) if hash.is_a?(Psych::Set)
        return sequence(hash, "!omap", hash.map { |key, value| { key => value } }) if hash.is_a?(Omap)
        return mapping(hash, tag_for(hash, "hash"), hash) if hash.instance_variables.empty?

        parts = { "ivars" => raw_variables(hash), "elements" => {}.merge(hash) }
        mapping(hash, tag_for(hash, "hash-with-ivars"), parts)
      end

      def array(list)
        return sequence(list, nil, list) if list.instance_of?(Array) && list.instance_variables.empty?
        return sequence(list, tag_for(list, "array"), list) if list.instance_variables.empty?

        mapping(list, tag_for(list, "array"), { "internal" => [*list], "ivars" => raw_variables(list) })
      end

      def string(text)
        unless text.instance_variables.empty?
          return mapping(text, tag_for(text, "string", String), { "str" => String.new(text), **variables(text) })
        end
        if text.encoding == Encoding::BINARY && !text.ascii_only?
          return tagged([text].pack("m0"), "!binary", Scalar::LITERAL)
        end
        raise ArgumentError, "invalid byte sequence in #{text.encoding}" unless text.valid_encoding?

        value = text.encoding == Encoding::UTF_8 ? text : text.encode(Encoding::UTF_8)
        return tagged(value, tag_for(text, "string"), style_of(value)) unless text.instance_of?(String)
        return tagged(value, "tag:yaml.org,2002:str", Scalar::SINGLE_QUOTED) if value == "<<"

        Scalar.new(value, nil, nil, true, true, style_of(value))
      end

      def style_of(text)
        width = @options[:line_width]
        if text.match?(/\n(?!\Z)/) then Scalar::LITERAL
        elsif text.match?(/\A[yYnN]\z/) then Scalar::DOUBLE_QUOTED
        elsif width && width >= 0 && text.length > width then Scalar::FOLDED
        elsif text.match?(/^[^[:word:]][^"]*$/) then Scalar::DOUBLE_QUOTED
        elsif !@scanner.tokenize(text).is_a?(String) || text.match?(/\A0[0-7]*[89]/) then Scalar::SINGLE_QUOTED
        else Scalar::PLAIN
        end
      end

      def other(object)
        case object
        when Time then remember(object, Scalar.new(timestamp(object, object.utc?)))
        when Regexp then remember(object, tagged(object.inspect, "!ruby/regexp"))
        when Encoding then tagged(object.name, "!ruby/encoding")
        when Module then named_module(object)
        when Range
          parts = { "begin" => object.begin, "end" => object.end, "excl" => object.exclude_end? }
          mapping(object, "!ruby/range", parts)
        when Rational
          parts = { "denominator" => object.denominator, "numerator" => object.numerator }
          mapping(object, "!ruby/object:Rational", parts)
        when Complex then mapping(object, "!ruby/object:Complex", { "real" => object.real, "image" => object.imag })
        when Struct
          members = object.each_pair.to_h.transform_keys(&:name)
          mapping(object, tag_for(object, "struct"), members.merge(variables(object)))
        when ::Exception
          details = { "message" => object.message, "backtrace" => object.backtrace }
          mapping(object, tag_for(object, "exception"), details.merge(variables(object)))
        when ::Set then mapping(object, tag_for(object, "object"), { "hash" => object.to_h { [_1, true] } })
        when Enumerator then sequence(object, nil, object)
        else date(object) || decimal(object) || mapping(object, object_tag(object), variables(object))
        end
      end

      def object_tag(object) = Psych.dump_tags[object.class] || tag_for(object, "object", Object)
      def timestamp(time, utc) = time.strftime("%Y-%m-%d %H:%M:%S.%9N #{utc ? "Z" : "%:z"}")

      def date(object)
        return if Object.autoload?(:Date) || !object.is_a?(Date)
        return remember(object, Scalar.new(object.gregorian.to_s)) unless object.is_a?(DateTime)

        remember(object, tagged(timestamp(object, object.offset.zero?), "!ruby/object:DateTime"))
      end

      def decimal(object)
        tagged(object._dump, "!ruby/object:BigDecimal") if defined?(::BigDecimal) && object.is_a?(::BigDecimal)
      end

      def named_module(type)
        kind = type.is_a?(Class) ? "class" : "module"
        raise TypeError, "can't dump anonymous #{kind}: #{type}" unless type.name

        remember(type, tagged(type.name, "!ruby/#{kind}", Scalar::SINGLE_QUOTED))
      end

      def coded(object)
        coder = Coder.new(object_tag(object))
        object.encode_with(coder)
        case coder.type
        when :map then mapping(object, (coder.tag unless coder.implicit), coder.map, coder.style)
        when :seq then sequence(object, coder.tag, coder.seq, coder.style)
        when :scalar then Scalar.new(coder.scalar.to_s, nil, coder.tag, coder.tag.nil?, false, coder.style)
        else accept(coder.object)
        end
      end
    end
  end
end
