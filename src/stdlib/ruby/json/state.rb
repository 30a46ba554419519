# The settings of the generator, and `to_json` for the core classes.
module JSON
  module Ext
    module Generator
      class State
        TEXTS = %i[indent space space_before object_nl array_nl].freeze
        SETTINGS = [*TEXTS, :allow_nan, :ascii_only, :max_nesting, :script_safe, :strict, :depth,
                    :buffer_initial_length].freeze
        private_constant :TEXTS, :SETTINGS

        def self.from_state(options) = options.is_a?(State) ? options : new(options.is_a?(Hash) ? options : nil)
        def self.generate(object, options = nil, output = nil) = new(options).generate(object, output)

        attr_reader(*SETTINGS)
        attr_writer :allow_nan, :ascii_only, :script_safe, :strict, :depth, :buffer_initial_length
        alias allow_nan? allow_nan
        alias ascii_only? ascii_only
        alias script_safe? script_safe
        alias strict? strict
        alias escape_slash script_safe
        alias escape_slash= script_safe=

        TEXTS.each do |name|
          variable = :"@#{name}"
          define_method(:"#{name}=") do |text|
            raise TypeError, "wrong argument type #{text.class} (expected String)" if text && !text.is_a?(String)

            instance_variable_set(variable, text || "")
          end
        end

        def initialize(options = nil)
          @indent = @space = @space_before = @object_nl = @array_nl = "".freeze
          @allow_nan = @ascii_only = @script_safe = @strict = false
          @max_nesting, @depth, @buffer_initial_length = 100, 0, 1024
          configure(options) if options
        end

        def max_nesting=(limit)
          @max_nesting = limit ? Integer(limit) : 0
        end

        def configure(options)
          options.to_h.each { |name, value| public_send(:"#{name}=", value) if respond_to?(:"#{name}=") }
          self
        end
        alias merge configure

        def generate(object, output = nil)
          text = Native.generate(object, self)
          output&.write(text)
          output || text
        end

        def check_circular? = max_nesting != 0
        def to_h = SETTINGS.to_h { [_1, public_send(_1)] }
        alias to_hash to_h
        def [](name) = respond_to?(name) ? public_send(name) : @extras&.[](name.to_sym)

        def []=(name, value)
          respond_to?(:"#{name}=") ? public_send(:"#{name}=", value) : (@extras ||= {})[name.to_sym] = value
        end

        private

        # The generator calls this for a string that is not valid UTF-8 as it stands.
        def valid_utf8(text)
          relabelled = text.dup.force_encoding(Encoding::UTF_8)
          return relabelled if text.encoding == Encoding::BINARY && relabelled.valid_encoding?
          if text.encoding == Encoding::UTF_8
            raise GeneratorError.new("source sequence is illegal/malformed utf-8", text)
          end

          text.encode(Encoding::UTF_8)
        rescue EncodingError => error
          raise GeneratorError.new(error.message, text)
        end
      end

      module GeneratorMethods
        [::Object, ::Hash, ::Array, ::String, ::Integer, ::Float, ::TrueClass, ::FalseClass, ::NilClass].each do |type|
          methods = Module.new do
            def to_json(state = nil, *) = Native.generate_plain(self, State.from_state(state))
          end
          type.include(const_set(type.name, methods))
        end
      end
    end
  end

  State = Ext::Generator::State
end
