# YAMLTree's visits for Arrays, Hashes and their kin. Only a subclass keeps its instance variables.
module Psych
  module Dumping
    module Collections
      def visit_Array(array)
        return write_sequence(array, nil, array) if array.instance_of?(Array)

        tag = "!ruby/array:#{array.class}"
        return write_sequence(array, tag, array) if array.instance_variables.empty?

        write_mapping(array, tag) do
          accept("internal")
          write_sequence(nil, nil, array)
          write_variable_table(array)
        end
      end

      def visit_Hash(hash)
        if hash.instance_of?(Hash)
          write_pairs(hash, nil, hash, stringify: stringify_names?)
        elsif hash.instance_variables.empty?
          write_pairs(hash, "!ruby/hash:#{hash.class}", hash)
        else
          write_mapping(hash, "!ruby/hash-with-ivars:#{hash.class}") do
            write_variable_table(hash)
            accept("elements")
            write_pairs(nil, nil, hash)
          end
        end
      end

      def visit_Enumerator(items) = write_sequence(items, nil, items)
      def visit_Psych_Set(set) = write_pairs(set, "!set", set, stringify: stringify_names?)

      # As Ruby 3.4 holds a Set, which is not how balas does.
      def visit_Set(set)
        write_fields(set, object_tag(set), "hash" => set.to_h { [_1, true] })
      end

      def visit_Psych_Omap(omap)
        write_sequence(omap, "tag:yaml.org,2002:omap", omap) do |key, value|
          visit_Hash({ key => value })
        end
      end

      private

      def stringify_names? = @options[:stringify_names]

      def write_pairs(object, tag, pairs, stringify: false, **layout)
        write_mapping(object, tag, **layout) do
          pairs.each do |key, value|
            accept(stringify && Symbol === key ? key.to_s : key)
            accept(value)
          end
        end
      end

      def write_variable_table(object)
        accept("ivars")
        pairs = object.instance_variables.map { [_1, object.instance_variable_get(_1)] }
        write_pairs(nil, nil, pairs)
      end
    end
  end
end
