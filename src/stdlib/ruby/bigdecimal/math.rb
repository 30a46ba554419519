# BigMath's roots, trigonometry and constants. Most give 16 digits more than they are asked for.
require "bigdecimal"

module BigMath
  class Fixed
    def self.for(function, precision, more = 0)
      raise ArgumentError, "Zero or negative precision for #{function}" if precision <= 0

      new(precision + BigDecimal.double_fig + more)
    end

    def result(number, precision)
      to_decimal(number).mult(1, precision + BigDecimal.double_fig)
    end

    # Machin's formula.
    def pi
      16 * odd_powers(one / 5, alternating: true) - 4 * odd_powers(one / 239, alternating: true)
    end

    # The sine, or with `phase` 1 the cosine. They take every other term of the exponential series.
    def wave(angle, phase)
      value = factorial_series(angle.abs % (2 * pi)) do |term, count|
        term * [0, 1, 0, -1][(count + phase) % 4]
      end
      angle < 0 && phase == 0 ? -value : value
    end

    # The angle is halved three times, so that the series is quick.
    def arc_tangent(slope)
      3.times { slope = quotient(slope, one + root(one + product(slope, slope))) }
      8 * odd_powers(slope, alternating: true)
    end
  end

  module_function

  def sqrt(number, precision) = number.sqrt(precision)

  def sin(angle, precision)
    fixed = Fixed.for("sin", precision, angle.exponent.abs)
    angle.finite? ? fixed.result(fixed.wave(fixed.of(angle), 0), precision) : BigDecimal("NaN")
  end

  def cos(angle, precision)
    fixed = Fixed.for("cos", precision, angle.exponent.clamp(0..))
    angle.finite? ? fixed.result(fixed.wave(fixed.of(angle), 1), precision) : BigDecimal("NaN")
  end

  def atan(slope, precision)
    fixed = Fixed.for("atan", precision, -slope.exponent.clamp(..0))
    return BigDecimal("NaN") if slope.nan?

    angle = slope.infinite? ? fixed.pi / 2 : fixed.arc_tangent(fixed.of(slope).abs)
    fixed.result(slope < 0 ? -angle : angle, precision)
  end

  def PI(precision)
    fixed = Fixed.for("PI", precision)
    fixed.result(fixed.pi, precision)
  end

  def E(precision)
    raise ArgumentError, "Zero or negative precision for E" if precision <= 0

    BigMath.exp(1, precision)
  end
end
