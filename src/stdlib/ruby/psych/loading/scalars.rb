# ToRuby's builders for scalars that have a tag. Each takes the node and the tag's class name.
module Psych
  module Loading
    module Scalars
      REGEXP_FLAGS = {
        "i" => Regexp::IGNORECASE, "x" => Regexp::EXTENDED, "m" => Regexp::MULTILINE,
        "n" => Regexp::NOENCODING
      }.freeze

      private

      def build_plain(node, _name) = node.quoted ? node.value : @scanner.tokenize(node.value)
      def build_binary(node, _name) = node.value.unpack1("m")
      def build_float(node, _name) = Float(@scanner.tokenize(node.value))
      def build_symbol(node, _name) = class_loader.symbolize(node.value)
      def build_module(node, _name) = class_loader.load(node.value)
      def build_encoding(node, _name) = Encoding.find(node.value)

      def build_string(node, name)
        name ? class_loader.load(name).allocate.replace(node.value) : node.value
      end

      def build_regexp(node, _name)
        type = class_loader.regexp
        source, slash, letters = node.value.delete_prefix("/").rpartition("/")
        raise TypeError, "not a regular expression: #{node.value.inspect}" if slash.empty?

        type.new(source, letters.chars.uniq.sum { REGEXP_FLAGS.fetch(_1, 0) })
      end

      def build_range_from_text(node, _name)
        type = class_loader.range
        first, dots, last = node.value.partition(/\.\.\.?/)
        type.new(@scanner.tokenize(first), @scanner.tokenize(last), dots == "...")
      end

      def build_object_from_text(node, name)
        case name
        when "BigDecimal" then class_loader.big_decimal._load(node.value)
        when "Complex" then class_loader.complex && Complex(node.value)
        when "Rational" then class_loader.rational && Rational(node.value)
        when "DateTime" then date_time_of(class_loader.date_time, @scanner.parse_time(node.value))
        else build_plain(node, name)
        end
      end

      def date_time_of(type, time)
        clock = [time.hour, time.min, time.sec + time.subsec]
        type.new(time.year, time.month, time.day, *clock, Rational(time.utc_offset, 86_400))
      end
    end
  end

  private_constant :Loading
end
