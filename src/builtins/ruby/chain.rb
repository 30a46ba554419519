# Enumerator::Chain: several collections, one after another.
class Enumerator
  class Chain < Enumerator
    def initialize(*sources)
      @__sources = sources
      @__reached = 0
      # The inherited methods (`next`, `with_index`) read the chain through this block.
      super() { |out| each { |*values| out.yield(*values) } }
      self
    end

    def each(*arguments, &block)
      return arguments.empty? ? self : to_enum(:each, *arguments) unless block

      @__sources.each_with_index do |source, index|
        @__reached = index + 1
        source.each(*arguments, &block)
      end
      self
    end

    def size
      @__sources.sum do |source|
        count = source.size if source.respond_to?(:size)
        Integer === count ? count : (return count)
      end
    end

    def rewind
      @__sources.first(@__reached).reverse_each do |source|
        source.rewind if source.respond_to?(:rewind)
      end
      @__reached = 0
      super
    end

    def inspect
      "#<#{self.class}: #{@__sources ? @__sources.inspect : "uninitialized"}>"
    end
    alias to_s inspect
  end

  def +(other) = Chain.new(self, other)
end

module Enumerable
  def chain(*others)
    chain = Enumerator::Chain.new(self, *others)
    others.any? { |other| Enumerator === other && Enumerator::Lazy === other } ? chain.lazy : chain
  end
end
