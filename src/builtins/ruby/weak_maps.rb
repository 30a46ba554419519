# The weak maps. They hold handles, which name an object without keeping it alive.
module ObjectSpace
  class WeakMap
    include Enumerable

    def [](key) = live_value(key)&.first

    def []=(key, value)
      prune if handles.size >= (@__prune_at ||= 64)
      handles[weak_handle(key)] = weak_handle(value)
    end

    def key?(key) = !live_value(key).nil?
    alias include? key?
    alias member? key?

    def delete(key)
      found = live_value(key)
      return (yield key if block_given?) unless found

      handles.delete(known_handle(key))
      found.first
    end

    def keys = pairs.map(&:first)
    def values = pairs.map(&:last)
    def size = prune.size
    alias length size

    def each = tap { pairs.each { |key, value| yield key, value } }
    alias each_pair each

    def each_key = tap { keys.each { |key| yield key } }
    def each_value = tap { values.each { |value| yield value } }

    def inspect
      shown = pairs.map { |key, value| "#{key.inspect} => #{value.inspect}" }
      shown.empty? ? to_s : "#{to_s.chop}: #{shown.join(", ")}>"
    end

    private

    def handles = @__handles ||= {}
    def weak_handle(object) = ObjectSpace.__send__(:weak_handle, object)
    def known_handle(object) = ObjectSpace.__send__(:known_handle, object)
    def follow(handle) = ObjectSpace.__send__(:follow_handle, handle)
    def live_value(key) = follow(handles[known_handle(key)])

    def pairs
      handles.to_a.filter_map do |key, value|
        key + value if (key = follow(key)) && (value = follow(value))
      end
    end

    def prune
      handles.to_a.each { |key, value| handles.delete(key) unless follow(key) && follow(value) }
      @__prune_at = [handles.size * 2, 64].max
      handles
    end
  end

  # Its keys are weak and are compared with `eql?`. It holds its values until it finds
  # their keys gone.
  class WeakKeyMap
    def [](key) = entry_for(key)&.last

    def []=(key, value)
      case key
      when Integer, Float, Symbol, true, false, nil
        raise ArgumentError, "WeakKeyMap keys must be garbage collectable"
      end
      if (entry = entry_for(key))
        entry[1] = value
      else
        prune if buckets.size >= (@__prune_at ||= 64)
        (buckets[key.hash] ||= []) << [ObjectSpace.__send__(:weak_handle, key), value]
      end
    end

    def key?(key) = !entry_for(key).nil?
    def getkey(key) = key_of(entry_for(key))&.first
    def clear = tap { buckets.clear }
    def inspect = "#{to_s.chop} size=#{prune.sum { |_, bucket| bucket.size }}>"

    def delete(key)
      entry = entry_for(key)
      return (yield key if block_given?) unless entry

      buckets[key.hash].delete_if { it.equal?(entry) }
      entry.last
    end

    private

    # Pairs of a key's handle and a value, by the key's hash.
    def buckets = @__buckets ||= {}.tap { ObjectSpace.__send__(:prune_at_gc, self) }

    def key_of(entry) = ObjectSpace.__send__(:follow_handle, entry&.first)

    def entry_for(key)
      buckets[key.hash]&.find do |entry|
        key_of(entry)&.any? { |own| key.equal?(own) || key.eql?(own) }
      end
    end

    def prune
      buckets.to_a.each do |code, bucket|
        buckets.delete(code) if bucket.keep_if { key_of(it) }.empty?
      end
      @__prune_at = [buckets.size * 2, 64].max
      buckets
    end
  end
end
