# The base of the visitors. An object goes to the method for its class, such as
# `visit_Psych_Nodes_Scalar`, or else to that for its nearest ancestor that has one.
require "psych"

module Psych
  module Visitors
    class Visitor
      CLASS_OF = Kernel.instance_method(:class)
      private_constant :CLASS_OF

      def accept(object) = visit(object)

      private

      def visit(object)
        type = Kernel === object ? object.class : class_of(object)
        @visits ||= {}.compare_by_identity
        __send__(@visits[type] ||= visit_for(type), object)
      end

      def class_of(object) = CLASS_OF.bind_call(object)

      def visit_for(type)
        type.ancestors.grep(Class) do |ancestor|
          name = :"visit_#{ancestor.name&.gsub("::", "_")}"
          return name if respond_to?(name, true)
        end
        raise TypeError, "Can't visit #{type}"
      end
    end
  end
end
