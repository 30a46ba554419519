# YAMLTree's visits for objects that are written as a tagged mapping of their fields.
module Psych
  module Dumping
    module Objects
      def visit_Object(object) = write_fields(object, object_tag(object))
      alias visit_Delegator visit_Object

      def visit_BasicObject(object)
        type = class_of(object)
        tag = Psych.dump_tags[type] || "!ruby/marshalable:#{type.name}"
        write_mapping(object, tag) { object.marshal_dump.each { accept(_1) } }
      end

      def visit_Struct(struct)
        tag = ["!ruby/struct", *struct.class.name].join(":")
        write_fields(struct, tag, struct.members.to_h { [_1.to_s, struct[_1]] })
      end

      def visit_Exception(exception)
        # A subclass may compute its `message` from the one that it was given, and will do so again.
        given = ::Exception.instance_method(:to_s).bind_call(exception)
        write_exception(exception, given)
      end

      def visit_NameError(exception) = write_exception(exception, exception.message.to_s)

      def visit_Range(range)
        fields = { "begin" => range.begin, "end" => range.end, "excl" => range.exclude_end? }
        write_pairs(range, "!ruby/range", fields)
      end

      def visit_Rational(number)
        fields = { "denominator" => number.denominator, "numerator" => number.numerator }
        write_pairs(number, "!ruby/object:Rational", fields)
      end

      def visit_Complex(number)
        fields = { "real" => number.real, "image" => number.imag }
        write_pairs(number, "!ruby/object:Complex", fields)
      end

      private

      def object_tag(object)
        type = object.class
        Psych.dump_tags[type] || ["!ruby/object", *(type.name unless type == Object)].join(":")
      end

      def write_exception(exception, message)
        tag = "!ruby/exception:#{exception.class.name}"
        write_fields(exception, tag, "message" => message, "backtrace" => exception.backtrace)
      end

      # The instance variables follow `fields`, but for any whose name is taken.
      def write_fields(object, tag, fields = {})
        variables = object.instance_variables.to_h do |name|
          [name.name.delete_prefix("@"), object.instance_variable_get(name)]
        end
        write_mapping(object, tag) do
          fields.merge(variables) { |_, field, _| field }.each do |name, value|
            write_word(name)
            accept(value)
          end
        end
      end

      def write_coded(object)
        coder = Coder.new(object_tag(object))
        object.encode_with(coder)
        tag, style = coder.tag, coder.style
        case coder.type
        when :scalar then write_word(coder.scalar, tag, style)
        when :seq then write_sequence(nil, tag, coder.seq, style:)
        when :map then write_pairs(object, tag, coder.map, implicit: coder.implicit, style:)
        when :object then accept(coder.object)
        end
      end
    end
  end
end
