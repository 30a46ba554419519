# YAMLTree's visits for what is written as a scalar.
module Psych
  module Dumping
    module Scalars
      def visit_Integer(value) = write_word(value.to_s)
      alias visit_TrueClass visit_Integer
      alias visit_FalseClass visit_Integer

      def visit_NilClass(_nil)
        @emitter.scalar("", nil, "tag:yaml.org,2002:null", true, false, Nodes::Scalar::ANY)
      end

      def visit_Float(number)
        return write_word(number.to_s) if number.finite?
        return write_word(".nan") if number.nan?

        write_word(number.positive? ? ".inf" : "-.inf")
      end

      def visit_Symbol(symbol)
        symbol.empty? ? write_word("", "!ruby/symbol") : write_word(":#{symbol}")
      end

      def visit_String(string)
        return write_string(string) if string.instance_of?(String)

        tag = "!ruby/string:#{string.class}"
        return write_string(string, tag) if string.instance_variables.empty?

        write_fields(string, tag, "str" => String.new(string))
      end

      def visit_Regexp(regexp) = register(regexp, write_word(regexp.inspect, "!ruby/regexp"))
      def visit_Encoding(encoding) = write_word(encoding.name, "!ruby/encoding")
      def visit_Date(date) = register(date, write_word(date.gregorian.strftime("%F")))
      def visit_Time(time) = register(time, write_word(format_time(time)))
      def visit_Class(type) = write_module(type, "class")
      def visit_Module(type) = write_module(type, "module")

      def visit_DateTime(moment)
        moment_text = moment.italy.strftime("%F %T.%9N #{moment.offset.zero? ? "Z" : "%:z"}")
        register(moment, write_word(moment_text, "!ruby/object:DateTime"))
      end

      def visit_BigDecimal(number) = write_word(number._dump, "!ruby/object:BigDecimal")

      private

      def format_time(time) = time.strftime(time.utc? ? "%F %T.%9N Z" : "%F %T.%9N %:z")

      def write_module(type, kind)
        raise TypeError, "can't dump anonymous #{kind}: #{type}" unless type.name

        register(type, write_word(type.name, "!ruby/#{kind}", Nodes::Scalar::SINGLE_QUOTED))
      end

      def write_string(string, tag = nil)
        if string.encoding == Encoding::BINARY && !string.ascii_only?
          write_word([string].pack("m0"), "!binary", Nodes::Scalar::LITERAL)
        elsif string == "<<"
          # Without a tag it would be read as a merge key.
          write_word(string, tag || "tag:yaml.org,2002:str", Nodes::Scalar::SINGLE_QUOTED)
        else
          text = string.encoding == Encoding::UTF_8 ? string : string.encode(Encoding::UTF_8)
          style = Native.string_style(text, @line_width)
          @emitter.scalar(text, nil, tag, tag.nil?, tag.nil?, style)
        end
      end
    end
  end

  private_constant :Dumping
end
