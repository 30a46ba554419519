# Enumerator.produce: an endless sequence in which each element is made from the one before.
class Enumerator
  class Producer
    def initialize(initial, successor)
      @__initial = initial
      @__successor = successor
    end

    def each
      value = @__initial.empty? ? @__successor.call : @__initial[0]
      begin
        while true
          yield value
          value = @__successor.call(value)
        end
      rescue StopIteration
        value
      end
    end

    def inspect = "#<Enumerator::Producer>"
  end

  def self.produce(*initial, &successor)
    raise ArgumentError, "no block given" unless successor
    if initial.size > 1
      raise ArgumentError, "wrong number of arguments (given #{initial.size}, expected 0..1)"
    end

    Producer.new(initial, successor).to_enum(:each) { Float::INFINITY }
  end
end
