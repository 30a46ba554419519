# Loading and dumping plain data in Rust, with no nodes in between.
#
# That passes by the parser, the visitors and the scanner, which programs do reopen: to keep line
# numbers, say, or to leave dates as text. So those classes are watched, and the first change to
# one of them closes the shortcut for good.
module Psych
  module Shortcut
    PLAIN_CLASSES = [Hash, Array, String, Symbol, Integer, Float, NilClass, TrueClass,
                     FalseClass].freeze
    READABLE = [Encoding::UTF_8, Encoding::US_ASCII].freeze

    @open = true

    class << self
      def close = @open = false

      # To be called once the class is complete.
      def watch(watched)
        hooks = Module.new do
          %i[method_added prepend].each do |name|
            define_method(name) do |*arguments|
              Shortcut.close if equal?(watched)
              super(*arguments)
            end
          end
          private :method_added
        end
        watched.extend(hooks)
      end

      # Nil if the text needs the general road; otherwise an Array of its first document, if any.
      def load(yaml, scanner, symbolize_names:, freeze:)
        return unless @open && String === yaml && READABLE.include?(yaml.encoding)
        return unless (Encoding.default_internal || Encoding::UTF_8) == Encoding::UTF_8

        Native.load_data(yaml, scanner, symbolize_names, freeze, scanner.strict_integer?)
      end

      def dump(object)
        return unless @open && PLAIN_CLASSES.none? { _1.method_defined?(:encode_with) }

        Native.dump_data(object)
      end
    end
  end

  private_constant :Shortcut
end
