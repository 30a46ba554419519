# The settings of the generator, and `to_json` for the core classes.
module JSON
  module Ext
    module Generator
      class State
        TEXTS = %i[indent space space_before object_nl array_nl].freeze
        FLAGS = %i[allow_nan ascii_only script_safe strict].freeze
        SETTINGS = [*TEXTS, *FLAGS, :max_nesting, :depth, :buffer_initial_length].freeze
        WRITERS = [*SETTINGS, :escape_slash].to_h { [_1, :"#{_1}="] }.freeze
        private_constant :TEXTS, :FLAGS, :SETTINGS, :WRITERS

        def self.from_state(options)
          options.is_a?(State) ? options : new(options.is_a?(Hash) ? options : nil)
        end

        def self.generate(object, options = nil, output = nil)
          new(options).generate(object, output)
        end

        attr_reader(*SETTINGS)
        attr_writer :depth

        TEXTS.each do |name|
          variable = :"@#{name}"
          define_method(WRITERS[name]) do |text|
            if text && !text.is_a?(String)
              raise TypeError, "wrong argument type #{text.class} (expected String)"
            end

            instance_variable_set(variable, text || "")
          end
        end

        FLAGS.each do |name|
          variable = :"@#{name}"
          alias_method :"#{name}?", name
          define_method(WRITERS[name]) { |on| instance_variable_set(variable, on ? true : false) }
        end
        alias escape_slash script_safe
        alias escape_slash? script_safe
        alias escape_slash= script_safe=

        def initialize(options = nil)
          @indent = @space = @space_before = @object_nl = @array_nl = "".freeze
          @allow_nan = @ascii_only = @script_safe = @strict = false
          @max_nesting = 100
          @depth = 0
          @buffer_initial_length = 1024
          configure(options) if options
        end

        def max_nesting=(limit)
          @max_nesting = limit ? Integer(limit) : 0
        end

        def buffer_initial_length=(length)
          @buffer_initial_length = length if length&.positive?
        end

        def configure(options)
          pairs = Hash.try_convert(options) || (options.to_h if options.respond_to?(:to_h))
          raise TypeError, "can't convert #{options.class} into Hash" unless pairs

          pairs.each { |name, value| public_send(WRITERS[name], value) if WRITERS.key?(name) }
          self
        end
        alias merge configure

        def generate(object, output = nil)
          text = Native.generate(object, self)
          output&.write(text)
          output || text
        end

        def check_circular? = max_nesting != 0
        def to_h = { **SETTINGS.to_h { [_1, public_send(_1)] }, **@extras }
        alias to_hash to_h

        def [](name)
          respond_to?(name) ? public_send(name) : @extras&.[](name.to_sym)
        end

        def []=(name, value)
          if respond_to?(:"#{name}=")
            public_send(:"#{name}=", value)
          else
            @extras = { **@extras, name.to_sym => value }
          end
        end

        private

        # The generator calls this for a string that is not valid UTF-8 as it stands.
        def valid_utf8(text)
          if text.encoding == Encoding::UTF_8 || text.encoding == Encoding::US_ASCII
            raise GeneratorError.new("source sequence is illegal/malformed utf-8", text)
          end

          (relabelled(text) if text.encoding == Encoding::BINARY) || text.encode(Encoding::UTF_8)
        rescue EncodingError => error
          raise GeneratorError.new(error.message, text)
        end

        def relabelled(bytes)
          text = bytes.dup.force_encoding(Encoding::UTF_8)
          return unless text.valid_encoding?

          warn "JSON.generate: UTF-8 string passed as BINARY, " \
               "this will raise an encoding error in json 3.0", uplevel: 0
          text
        end
      end

      module GeneratorMethods
        types = [::Object, ::Hash, ::Array, ::String, ::Integer, ::Float, ::TrueClass,
                 ::FalseClass, ::NilClass]
        types.each do |type|
          methods = Module.new do
            def to_json(state = nil, *) = Native.generate_plain(self, State.from_state(state))
          end
          type.include(const_set(type.name, methods))
        end

        # Bytes that are not text can travel as a list of numbers.
        module String
          module Extend
            def json_create(fields) = fields["raw"].pack("C*")
          end
          ::String.extend(Extend)

          def to_json_raw_object = { JSON.create_id => self.class.name, "raw" => bytes }
          def to_json_raw(*settings) = to_json_raw_object.to_json(*settings)
        end
      end
    end
  end

  State = Ext::Generator::State
end
