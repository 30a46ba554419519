# The weak maps. They hold their entries strongly, so an entry lasts until it is deleted.
module ObjectSpace
  class WeakMap
    include Enumerable

    def [](key) = entries_by_key[key]

    def []=(key, value)
      entries_by_key[key] = value
    end

    def key?(key) = entries_by_key.key?(key)
    alias include? key?
    alias member? key?

    def delete(key, &) = entries_by_key.delete(key, &)
    def keys = entries_by_key.keys
    def values = entries_by_key.values
    def size = entries_by_key.size
    alias length size

    def each = tap { entries_by_key.to_a.each { |key, value| yield key, value } }
    alias each_pair each

    def each_key = tap { keys.each { |key| yield key } }
    def each_value = tap { values.each { |value| yield value } }

    def inspect
      pairs = entries_by_key.map { |key, value| "#{key.inspect} => #{value.inspect}" }
      pairs.empty? ? to_s : "#{to_s.chop}: #{pairs.join(", ")}>"
    end

    private

    def entries_by_key = @__entries ||= {}.compare_by_identity
  end

  class WeakKeyMap
    def [](key) = pairs[key]&.last

    def []=(key, value)
      case key
      when Integer, Float, Symbol, true, false, nil
        raise ArgumentError, "WeakKeyMap keys must be garbage collectable"
      end
      (pairs[key] ||= [key, nil])[1] = value
    end

    def key?(key) = pairs.key?(key)
    def getkey(key) = pairs[key]&.first
    def clear = tap { pairs.clear }
    def inspect = "#{to_s.chop} size=#{pairs.size}>"

    def delete(key)
      return pairs.delete(key).last if key?(key)

      yield key if block_given?
    end

    private

    def pairs = @__pairs ||= {}
  end
end
