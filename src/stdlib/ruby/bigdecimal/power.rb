# BigDecimal#power. Where the caller names no precision, a result has as many digits as Ruby's.
class BigDecimal
  def power(exponent, precision = nil)
    unless Integer === exponent || [Float, Rational, BigDecimal].include?(exponent.class)
      raise TypeError, "wrong argument type #{exponent.class} (expected scalar Numeric)"
    end
    return BigDecimal(NAN) if nan?

    precision = precision.nil? ? 0 : Integer(precision)
    exponent = exponent.to_i if !(Integer === exponent) && exponent.finite? && exponent % 1 == 0
    if exponent == 0 then BigDecimal(1)
    elsif zero? || infinite? then special_power(exponent)
    elsif !(Integer === exponent) then fractional_power(exponent, precision)
    elsif exponent.bit_length > 62 then vast_power(exponent)
    else whole_power(exponent, precision)
    end
  end

  def **(exponent) = power(exponent)

  private

  def zero_or_infinity(is_zero, is_negative)
    BigDecimal("#{"-" if is_negative}#{is_zero ? "0" : "Infinity"}")
  end

  def special_power(exponent)
    if sign < 0 && infinite? && exponent > 0 && !(Integer === exponent)
      raise Math::DomainError, "a non-integral exponent for a negative base"
    end
    is_odd = Integer === exponent && exponent.odd?
    zero_or_infinity(zero? == (exponent > 0), sign < 0 && is_odd && (infinite? || exponent < 0))
  end

  # Ruby gives the sign to the even powers here.
  def vast_power(exponent)
    return exponent.odd? ? self : abs if abs == 1

    zero_or_infinity((abs < 1) == (exponent > 0), sign < 0 && exponent.even?)
  end

  # Here Ruby takes the precision for a number of places after the point.
  def whole_power(exponent, precision)
    times = exponent.abs
    result = self
    (times.bit_length - 2).downto(0) do |bit|
      result *= result
      result *= self if times[bit] == 1
    end
    if exponent < 0
      groups = grouped_length / 9 * (times + 1)
      result = result.__send__(:reciprocal, groups + (groups - 1) / 9)
    end
    precision > 0 ? result.round(precision) : result
  end

  def fractional_power(exponent, precision)
    is_float = Float === exponent
    exponent = coerce(exponent).first unless precision > 0 && Rational === exponent
    if precision <= 0
      more = is_float ? BigDecimal.double_fig : exponent.__send__(:grouped_length)
      precision = grouped_length + more
    end
    # The logarithm's whole part uses up digits that the result needs.
    digits = precision + self.exponent.abs.to_s.size + 2
    exponent = BigDecimal(exponent, digits + 20) if Rational === exponent
    digits += exponent.exponent.clamp(0, 20)
    BigMath.exp(BigMath.log(self, digits) * exponent, precision)
  end
end
