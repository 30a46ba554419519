# The sequences of candidate divisors that Prime works with.
class Prime
  # An increasing sequence that holds every prime. A subclass gives `succ` and `rewind`.
  class PseudoPrimeGenerator
    include Enumerable

    def initialize(upper_bound = nil)
      @__upper_bound = upper_bound
    end

    def upper_bound = @__upper_bound

    def upper_bound=(bound)
      @__upper_bound = bound
    end

    def succ
      raise(NotImplementedError, "need to define 'succ'")
    end

    def next = succ

    def rewind
      raise(NotImplementedError, "need to define 'rewind'")
    end

    def size = Float::INFINITY

    def each
      return dup unless block_given?
      result = nil
      while (candidate = succ)
        break if @__upper_bound && candidate > @__upper_bound
        result = yield candidate
      end
      result
    end

    def with_index(offset = 0)
      return enum_for(:with_index, offset) { size } unless block_given?
      index = offset - 1
      each { |candidate| yield candidate, index += 1 }
    end

    def with_object(memo)
      return enum_for(:with_object, memo) { size } unless block_given?
      each { |candidate| yield candidate, memo }
    end
  end

  # Exactly the primes, from a table that all generators share. It is sieved a segment at a time.
  class EratosthenesGenerator < PseudoPrimeGenerator
    TABLE = [2, 3, 5, 7, 11, 13]
    LOCK = Thread::Mutex.new
    SEGMENT = 1 << 17
    private_constant :TABLE, :LOCK, :SEGMENT

    def initialize
      super
      rewind
    end

    def succ
      index = @__index += 1
      TABLE[index] || LOCK.synchronize { TABLE[index] || sieve_segment[index] }
    end
    alias next succ

    def rewind
      @__index = -1
      self
    end

    private

    # Slot `i` of the segment stands for the odd number `first + 2 * i`.
    def sieve_segment
      first = TABLE.last + 2
      count = [first, SEGMENT].min
      composite = Array.new(count, false)
      TABLE.each do |prime|
        next if prime == 2
        break if prime * prime > first + 2 * count
        distance = -first % prime
        slot = (distance.odd? ? distance + prime : distance) / 2
        while slot < count
          composite[slot] = true
          slot += prime
        end
      end
      count.times { |slot| TABLE << first + 2 * slot unless composite[slot] }
      TABLE
    end
  end

  # The same sequence under its other documented name.
  class TrialDivisionGenerator < EratosthenesGenerator
  end

  # 2, 3 and every number that neither divides.
  class Generator23 < PseudoPrimeGenerator
    def initialize
      super
      rewind
    end

    def succ
      @__last += @__last < 3 ? 1 : @__last % 6 == 1 ? 4 : 2
    end
    alias next succ

    def rewind
      @__last = 1
      self
    end
  end
end
