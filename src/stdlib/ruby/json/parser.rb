# JSON::Parser, which turns the options that name classes into hooks for the parser in Rust.
module JSON
  class Parser
    NO_OPTIONS = {}.freeze
    private_constant :NO_OPTIONS

    def initialize(source, options = nil)
      raise TypeError, "already initialized instance" if @source

      @source = utf8_text(source)
      @options = options ? with_hooks(options.to_hash) : NO_OPTIONS
    end

    def source = @source || raise(TypeError, "uninitialized instance")
    def parse = Native.parse(source, @options)

    private

    def utf8_text(source)
      unless (text = String.try_convert(source))
        kind = source.nil? ? "nil" : source.class
        raise TypeError, "no implicit conversion of #{kind} into String"
      end
      encoding = text.encoding
      encoding == Encoding::UTF_8 || encoding == Encoding::BINARY ? text : text.encode("UTF-8")
    end

    def with_hooks(options)
      additions = additions?(options)
      object_class, array_class, decimal_class =
        options.values_at(:object_class, :array_class, :decimal_class)
      return options unless additions || object_class || array_class || decimal_class

      options.merge(on_object: (object_hook(options, additions) if object_class || additions),
                    on_array: array_class && array_hook(array_class),
                    on_decimal: decimal_class && decimal_hook(decimal_class),
                    on_string: additions && string_hook(options[:match_string]))
    end

    # `JSON.load` passes nil, which means yes with a warning, where that is possible.
    def additions?(options)
      wanted = options.fetch(:create_additions, false)
      return wanted.nil? || wanted unless options[:symbolize_names]
      return false unless wanted

      raise ArgumentError,
            "options :symbolize_names and :create_additions cannot be  used in conjunction"
    end

    def object_hook(options, additions)
      object_class = options[:object_class]
      create_id = options[:create_id] || JSON.create_id
      proc do |pairs|
        object = object_class&.new || pairs
        pairs.each { |key, value| object[key] = value } if object_class
        additions && pairs[create_id] ? created(pairs[create_id], object) : object
      end
    end

    def created(class_name, object)
      type = JSON.deep_const_get(class_name)
      return object unless type.json_creatable?

      if @options[:create_additions].nil?
        warn "JSON.load implicit support for `create_additions: true` is deprecated and will be " \
             "removed in 3.0, use JSON.unsafe_load or explicitly pass `create_additions: true`",
             uplevel: 0, category: :deprecated
      end
      type.json_create(object)
    end

    def array_hook(type)
      proc { |items| items.each_with_object(type.new) { |item, array| array << item } }
    end

    def decimal_hook(type)
      return if type == Float

      maker = %i[try_convert new].find { type.respond_to?(_1) }
      maker ? type.method(maker) : Kernel.method(type.name)
    end

    def string_hook(types_by_pattern)
      return unless types_by_pattern

      proc do |text|
        _, type = types_by_pattern.find { |pattern, it| it.json_creatable? && pattern.match(text) }
        type ? type.json_create(text) : text
      end
    end
  end

  Ext::Parser = Parser
end
