# BigMath.exp and BigMath.log, which come with BigDecimal itself.
module BigMath
  # Real numbers as Integers that count units of `10**-places`. Series are summed on these: each
  # step then loses at most one unit, which a few spare places absorb.
  class Fixed
    SPARE = 12

    attr_reader :one

    def initialize(places)
      @places = places + SPARE
      @one = BigDecimal("1e#{@places}").to_i
    end

    def of(decimal)
      decimal.mult(BigDecimal("1e#{@places}"), decimal.n_significant_digits).to_i
    end

    def to_decimal(number, tens = 0) = BigDecimal("#{number}e#{tens - @places}")
    def product(left, right) = left * right / one
    def quotient(top, bottom) = top * one / bottom
    def root(number) = Integer.sqrt(number * one)

    # x + x**3/3 + x**5/5..., which is atanh(x). With alternating signs it is atan(x).
    def odd_powers(number, alternating: false)
      square = product(number, number)
      power = number.abs
      sum = 0
      1.step(by: 2) do |count|
        break if power == 0

        sum += (alternating && count % 4 == 3 ? -1 : 1) * (power / count)
        power = product(power, square)
      end
      number < 0 ? -sum : sum
    end

    # Yields each term of 1 + x + x**2/2!... for an x that is not negative, and sums the answers.
    def factorial_series(number)
      term = one
      sum = 0
      0.step do |count|
        return sum if term == 0

        sum += yield term, count
        term = product(term, number) / (count + 1)
      end
    end

    # Five square roots bring a number of at most ten near one, where the series is quick.
    def log(number)
      5.times { number = root(number) }
      64 * odd_powers(quotient(number - one, number + one))
    end

    def log_of_ten = log(10 * one)
  end
  private_constant :Fixed

  class << self
    def exp(power, precision)
      precision = Integer(precision)
      raise ArgumentError, "Zero or negative precision for exp" if precision <= 0

      power = real_argument(power, precision)
      return power if power.nan?
      return BigDecimal(power > 0 ? "Infinity" : 0) if power.infinite? || power.exponent > 20

      fixed = Fixed.new(precision + power.exponent.clamp(0..))
      tens, rest = fixed.of(power).divmod(fixed.log_of_ten)
      fixed.to_decimal(fixed.factorial_series(rest) { |term, _| term }, tens).mult(1, precision)
    end

    def log(number, precision)
      raise ArgumentError, "precision must be an Integer" unless Integer === precision
      raise ArgumentError, "Zero or negative precision for exp" if precision <= 0
      raise Math::DomainError, "Complex argument for BigMath.log" if Complex === number

      precision += BigDecimal.double_fig
      number = real_argument(number, precision)
      raise Math::DomainError, "Zero or negative argument for log" if number <= 0
      return number unless number.finite?

      number == 1 ? BigDecimal(0) : finite_log(number, precision)
    end

    private

    def real_argument(number, precision)
      case number
      when BigDecimal, Integer, Float then BigDecimal(number, 0)
      when Rational then BigDecimal(number, precision + Fixed::SPARE)
      else
        shown = [nil, true, false].include?(number) || Symbol === number
        raise ArgumentError, "#{shown ? number.inspect : number.class} can't be coerced into " \
                             "BigDecimal"
      end
    end

    def finite_log(number, precision)
      _, digits, _, tens = number.split
      # Near one the logarithm starts with zeros, at most as many as the number has digits.
      fixed = Fixed.new(precision + (tens.between?(0, 1) ? digits.size : 0))
      logarithm = fixed.log(fixed.of(BigDecimal("0.#{digits}e1")))
      logarithm += (tens - 1) * fixed.log_of_ten unless tens == 1
      fixed.to_decimal(logarithm).mult(1, precision)
    end
  end
end
