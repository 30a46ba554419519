# Enumerator::ArithmeticSequence: what `step` and `%` give for numbers when they have no block.
class Enumerator
  class ArithmeticSequence < Enumerator
    class << self
      alias __allocate allocate
      undef_method :new

      def allocate
        raise TypeError, "allocator undefined for #{self}"
      end

      def __build(receiver, method_name, arguments, keywords, first, last, step, exclude_end)
        call = [receiver, method_name, arguments, keywords]
        __allocate.__send__(:__start, call, first, last, step, exclude_end)
      end
      private :__allocate, :__build
    end

    def begin = @__first
    def end = @__last
    def step = @__step
    def exclude_end? = @__exclude_end
    def hash = [@__first, @__last, @__step, @__exclude_end].hash

    def ==(other)
      ArithmeticSequence === other &&
        @__first == other.begin && @__last == other.end && @__step == other.step &&
        @__exclude_end == other.exclude_end?
    end
    alias === ==
    alias eql? ==

    def each(&block)
      return self unless block
      raise TypeError, "can't iterate from NilClass" if @__first.nil?

      __float? ? __each_float(&block) : __each_exact(&block)
      self
    end

    def size
      return __count_steps(@__first, @__last, @__step, @__exclude_end) if __float?
      return Float::INFINITY if @__last.nil? || @__step == 0

      steps = (@__last - @__first).div(@__step)
      return 0 if steps < 0

      @__exclude_end && @__first + steps * @__step == @__last ? steps : steps + 1
    end

    def first(*count)
      @__first.nil? && count.empty? ? nil : super
    end

    def last(count = (single = true))
      raise RangeError, "cannot get the last element of endless arithmetic sequence" if @__last.nil?

      total = size
      return total == 0 ? nil : __at(total - 1) if single

      wanted = Integer.try_convert(count)
      raise TypeError, "no implicit conversion of #{count.class} into Integer" unless wanted
      raise ArgumentError, "negative array size" if wanted < 0

      wanted = [wanted, total].min
      Array.new(wanted) { |index| __at(total - wanted + index) }
    end

    def inspect
      receiver, method_name, arguments, keywords = @__call
      named = keywords.to_h.map { |name, value| "#{name}: #{value.inspect}" }
      shown = arguments.map(&:inspect) + named
      subject = Range === receiver ? "(#{receiver.inspect})" : receiver.inspect
      "(#{subject}.#{method_name}#{"(#{shown.join(", ")})" unless shown.empty?})"
    end
    alias to_s inspect

    private

    def __start(call, first, last, step, exclude_end)
      @__call = call
      @__first = first
      @__last = last
      @__step = step
      @__exclude_end = exclude_end ? true : false
      # The inherited methods (`next`, `with_index`) read the sequence through this block.
      initialize { |out| each { |number| out << number } }
      self
    end

    def __float?
      Float === @__first || Float === @__last || Float === @__step
    end

    def __at(index)
      return @__first + index * @__step unless __float?
      return @__first.to_f if index == 0

      number = index * @__step.to_f + @__first
      return number if !@__last || @__exclude_end || @__step == 0

      overshot = @__step > 0 ? number > @__last : number < @__last
      overshot ? @__last.to_f : number
    end

    def __each_float
      count = size
      index = -1
      yield __at(index) while (index += 1) < count
    end

    def __each_exact
      number = @__first
      left = size
      while (left -= 1) >= 0
        yield number
        number += @__step
      end
    end
  end
end
