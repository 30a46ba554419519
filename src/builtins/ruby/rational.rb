# Rational, beyond the arithmetic that is written in Rust.
class Rational
  def zero? = @__numerator == 0
  def positive? = @__numerator > 0
  def negative? = @__numerator < 0
  def to_r = self

  def to_s
    "#{@__numerator}/#{@__denominator}".force_encoding(Encoding::US_ASCII)
  end

  def inspect
    "(#{@__numerator}/#{@__denominator})".force_encoding(Encoding::US_ASCII)
  end

  def -@ = Rational(-@__numerator, @__denominator)

  def abs
    @__numerator < 0 ? -self : self
  end
  alias magnitude abs

  def fdiv(other)
    other == 0 ? to_f / 0.0 : (self / other).to_f
  end

  def coerce(other)
    case other
    when Integer then [Rational(other, 1), self]
    when Float then [other, to_f]
    when Rational then [other, self]
    when Complex
      0.eql?(other.imaginary) ? [Rational(other.real), self] : [other, Complex(self, 0)]
    else raise TypeError, "#{other.class} can't be coerced into #{self.class}"
    end
  end

  def rationalize(tolerance = (exact = true))
    exact ? self : Rational.__simplest_within(self, tolerance)
  end

  private

  def marshal_dump = [@__numerator, @__denominator]

  def __raised(other)
    other = other.numerator if Rational === other && other.denominator == 1
    case other
    when Integer then __power(other)
    when Float then to_f**other
    when Rational
      return self if self == 1
      return to_f**other.to_f unless zero?

      other.negative? ? raise(ZeroDivisionError, "divided by 0") : self
    else __coerced(:**, other)
    end
  end

  # The powers of two numbers with no common divisor have none either, and looking for one would
  # take long.
  def __power(exponent)
    top = @__numerator**exponent.abs
    bottom = @__denominator**exponent.abs
    return __in_lowest_terms(top, bottom) if exponent >= 0

    __in_lowest_terms(top < 0 ? -bottom : bottom, top.abs)
  end
end

require "balas/rational/coercion"
require "balas/rational/conversion"
