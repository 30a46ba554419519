# ToRuby's builders for mappings that stand for other objects, whose keys name their *fields*.
# Each takes the node and the tag's class name.
module Psych
  module Loading
    module Objects
      private

      def fields_of(node) = fill_hash({}, node, symbolize: false)
      def allocate_for(node, type) = register(node, type.allocate)

      def build_object(node, name)
        type = class_loader.load(name || "Object")
        case name
        when "Hash" then build_hash(node, nil)
        when "Complex" then register(node, Complex(*fields_of(node).values_at("real", "image")))
        when "Rational"
          register(node, Rational(*fields_of(node).values_at("numerator", "denominator")))
        else
          object = allocate_for(node, type)
          fields = fields_of(node)
          restore_members(object, fields.delete("hash")) if fields.key?("hash") && ::Set === object
          restore(object, node, fields)
        end
      end

      def restore_members(set, members)
        ::Set.instance_method(:initialize).bind_call(set)
        members.each_key { set << _1 }
      end

      # For a tag that `Psych.add_tag` has given to a class.
      def build_with_own_tag(node, type)
        object = allocate_for(node, type)
        return restore(object, node, fields_of(node)) if node.mapping?
        return object unless object.respond_to?(:init_with)

        coder = Coder.new(node.tag)
        if node.scalar?
          coder.scalar = node.value
        else
          coder.seq = node.children.map { accept(_1) }
        end
        object.init_with(coder)
        object
      end

      # A field is an instance variable, unless the object has an `init_with` to take them all.
      def restore(object, node, fields)
        if object.respond_to?(:init_with)
          object.init_with(Coder.new(node.tag).tap { _1.map = fields })
        else
          fields.each { |name, value| object.instance_variable_set("@#{name}", value) }
        end
        object
      end

      def build_struct(node, name)
        return build_anonymous_struct(node) unless name

        struct = allocate_for(node, class_loader.load(name))
        fields = fields_of(node).transform_keys { class_loader.symbolize(_1) }
        fields.slice(*struct.members).each { |member, value| struct[member] = value }
        variables = fields.except(*struct.members).transform_keys { _1.name.delete_prefix("@") }
        restore(struct, node, variables)
      end

      def build_anonymous_struct(node)
        type = class_loader.struct
        fields = fields_of(node)
        members = fields.keys.map { class_loader.symbolize(_1) }
        register(node, type.new(*members).new(*fields.values))
      end

      def build_exception(node, name)
        exception = allocate_for(node, class_loader.load(name || "Exception"))
        fields = fields_of(node)
        ::Exception.instance_method(:initialize).bind_call(exception, fields.delete("message"))
        exception.set_backtrace(fields.delete("backtrace")) if fields.key?("backtrace")
        restore(exception, node, fields)
      end

      def build_range(node, _name)
        type = class_loader.range
        register(node, type.new(*fields_of(node).values_at("begin", "end", "excl")))
      end

      def build_string_with_variables(node, name)
        string = allocate_for(node, name ? class_loader.load(name) : String)
        fields = fields_of(node)
        string.replace(fields.delete("str") || "")
        restore(string, node, fields.transform_keys { _1.to_s.delete_prefix("@") })
      end

      def build_marshalable(node, name)
        object = allocate_for(node, class_loader.load(name || "Object"))
        return restore(object, node, fields_of(node)) if object.respond_to?(:init_with)
        unless object.respond_to?(:marshal_load)
          raise ArgumentError, "Cannot deserialize #{name}"
        end

        object.marshal_load(node.children.map { accept(_1) })
        object
      end
    end
  end
end
