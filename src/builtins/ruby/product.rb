# Enumerator::Product: every way to pick one element from each of several collections.
class Enumerator
  class Product < Enumerator
    def initialize(*sources, **keywords)
      unless keywords.empty?
        raise ArgumentError, "unknown keywords: #{keywords.keys.map(&:inspect).join(", ")}"
      end

      @__sources = sources
      # The inherited methods (`next`, `with_index`) read the product through this block.
      super() { |out| each { |choice| out << choice } }
      self
    end

    def each(&block)
      __choose([], &block) if block
      self
    end

    def size
      sizes = @__sources.map do |source|
        count = source.size if source.respond_to?(:size)
        return 0 if count == 0

        count
      end
      sizes.inject(1, :*) if sizes.all? { |count| Integer === count || Float::INFINITY.eql?(count) }
    end

    def rewind
      @__sources.each { |source| source.rewind if source.respond_to?(:rewind) }
      super
    end

    def inspect
      return "#<#{self.class}: uninitialized>" unless @__sources

      open = (Thread.current[:__products_being_inspected] ||= {}.compare_by_identity)
      return "#<#{self.class}: ...>" if open.key?(self)

      begin
        open[self] = true
        "#<#{self.class}: #{@__sources.inspect}>"
      ensure
        open.delete(self)
      end
    end
    alias to_s inspect

    protected

    def __sources = @__sources

    private

    def initialize_copy(other)
      return self if equal?(other)
      if frozen?
        raise FrozenError.new("can't modify frozen #{self.class}: #{inspect}", receiver: self)
      end
      unless other.instance_of?(self.class)
        raise TypeError, "initialize_copy should take same class object"
      end
      raise ArgumentError, "uninitialized product" unless other.__sources

      Product.instance_method(:initialize).bind_call(self, *other.__sources)
    end

    def __choose(chosen, &block)
      return yield(chosen) if chosen.size == @__sources.size

      @__sources[chosen.size].each_entry { |item| __choose([*chosen, item], &block) }
    end
  end

  def self.product(*sources, **keywords, &block)
    product = Product.new(*sources, **keywords)
    return product unless block

    product.each(&block)
    nil
  end
end
