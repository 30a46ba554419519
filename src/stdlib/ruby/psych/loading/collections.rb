# ToRuby's builders for Arrays and Hashes. Each takes the node and the tag's class name.
module Psych
  module Loading
    module Collections
      private

      def build_array(node, name)
        array = register(node, name ? class_loader.load(name).allocate : [])
        node.children.each { array << accept(_1) }
        array
      end

      def build_hash(node, name)
        fill_hash(register(node, name ? class_loader.load(name).allocate : {}), node)
      end

      def build_set(node, _name) = fill_literally(register(node, class_loader.psych_set.new), node)
      def build_omap(node, _) = fill_literally(register(node, class_loader.psych_omap.new), node)

      def build_omap_from_pairs(node, _name)
        omap = register(node, Omap.new)
        node.children.each do |pair|
          omap[accept(pair.children.first)] = accept(pair.children.last)
        end
        omap
      end

      def build_array_with_variables(node, name)
        return build_hash(node, nil) unless name

        array = register(node, class_loader.load(name).allocate)
        each_pair(node) do |key, value|
          case key.value
          when "internal" then array.replace(accept(value))
          when "ivars" then set_variables(array, value)
          end
        end
        array
      end

      def build_hash_with_variables(node, name)
        hash = register(node, name ? class_loader.load(name).allocate : {})
        each_pair(node) do |key, value|
          case key.value
          when "elements" then fill_hash(hash, value)
          when "ivars" then set_variables(hash, value)
          end
        end
        hash
      end

      def set_variables(object, node)
        each_pair(node) { |name, value| object.instance_variable_set(accept(name), accept(value)) }
      end

      def each_pair(node)
        children = node.children
        0.step(children.size - 1, 2) { |index| yield children[index], children[index + 1] }
      end

      def fill_literally(hash, node)
        each_pair(node) { |key, value| hash[accept(key)] = accept(value) }
        hash
      end

      def fill_hash(hash, node, symbolize: @symbolize_names)
        each_pair(node) do |key_node, value_node|
          key = accept(key_node)
          value = accept(value_node)
          if merge_key?(key_node, key)
            hash.merge!(merged_pairs(value_node, value) || { key => value })
          elsif key.is_a?(String)
            hash[symbolize ? key.to_sym : -key] = value
          else
            hash[key] = value
          end
        end
        hash
      end

      def merge_key?(node, key) = "<<" == key && node.tag != "tag:yaml.org,2002:str"

      # What `<<` merges is a mapping, or a list of them in which the earlier win. With anything
      # else it is an ordinary key.
      def merged_pairs(node, value)
        sources = node.sequence? ? value : [value]
        return unless sources.is_a?(Array) && sources.all? { _1.respond_to?(:to_hash) }

        {}.merge(*sources.reverse)
      end
    end
  end
end
