# BigDecimal's operators. Sums and products are exact; a quotient that does not end has at least 32 digits.
class BigDecimal
  QUOTIENT_DIGITS = 32
  private_constant :QUOTIENT_DIGITS

  def +@ = self
  def -@ = build(-@digits, @power)
  def abs = build(@digits.abs, @power)
  def +(other) = with(other, :+) { add(_1, 0) }
  def -(other) = with(other, :-) { add(-_1, 0) }
  def *(other) = with(other, :*) { mult(_1, 0) }
  def /(other) = with(other, :/) { quotient(_1, BigDecimal.limit) }
  def %(other) = with(other, :%) { _1.nan? || nan? ? NAN : divmod(_1).last }
  alias modulo %
  def quo(other, precision = 0) = div(other, precision)
  def sub(other, precision) = with(other, :-) { add(-_1, precision) }

  def add(other, precision)
    with(other, :+) do |term|
      next build(as_factor + term.as_factor) if (special? && term.special?) || !finite? || !term.finite?
      next (zero? ? term : self).to_significant(precision) if zero? || term.zero?

      power = [@power, term.ten_power].min
      sum = @digits * 10**(@power - power) + term.digits * 10**(term.ten_power - power)
      build(sum, power).to_significant(precision)
    end
  end

  def mult(other, precision)
    with(other, :*) do |factor|
      next build(as_factor * factor.as_factor) if special? || factor.special?

      build(@digits * factor.digits, @power + factor.ten_power).to_significant(precision)
    end
  end

  def div(other, precision = nil)
    with(other, :div) { precision ? quotient(_1, precision.nonzero? || BigDecimal.limit) : divmod(_1).first.to_i }
  end

  def divmod(other)
    with(other, :divmod) do |divisor|
      next [NAN, NAN] if nan? || divisor.nan? || (infinite? && divisor.infinite?)
      raise ZeroDivisionError, "divided by 0" if divisor.zero?
      next [self / divisor, NAN] if infinite?
      next zero? || positive? == divisor.positive? ? [build(0), self] : [build(-1), divisor] if divisor.infinite?

      whole = build(to_r.div(divisor.to_r))
      [whole, self - whole * divisor]
    end
  end

  def remainder(other)
    with(other, :remainder) do |divisor|
      next NAN if !finite? || divisor.nan? || divisor.zero?

      divisor.infinite? ? self : self - divisor * (to_r / divisor.to_r).truncate
    end
  end

  def power(count, precision = nil)
    raise TypeError, "wrong argument type #{count.class} (expected scalar Numeric)" unless count.is_a?(Numeric)
    raise NotImplementedError, "a BigDecimal to a fractional power is not supported" unless count == count.to_i
    return nan? ? self : count == 0 ? build(1) : build(@digits**count.to_i) if special?

    result = build(@digits**count.to_i.abs, @power * count.to_i.abs)
    count < 0 ? build(1).div(result, precision || 0) : result.to_significant(precision || 0)
  end

  def **(count) = power(count)

  def sqrt(precision)
    raise FloatDomainError, "sqrt of 'NaN'(Not a Number)" if nan?
    raise FloatDomainError, "sqrt of negative value" if negative?
    return self if special?

    shift = 2 * (precision + QUOTIENT_DIGITS) + @power % 2
    build(Integer.sqrt(@digits * 10**shift), (@power - shift) / 2)
  end

  def <=>(other)
    return finite? ? to_r <=> other : @digits <=> other if other.is_a?(Rational)
    return unless other.respond_to?(:coerce)

    with(other, :<=>) do |own|
      next as_factor <=> own.as_factor if special? || own.special? || as_factor != own.as_factor
      next (exponent <=> own.exponent) * (@digits <=> 0) if exponent != own.exponent

      to_r <=> own.to_r
    end
  end

  def ==(other) = (self <=> other) == 0
  alias === ==
  alias eql? ==

  %i[< <= > >=].each do |operator|
    define_method(operator) { |other| nan? || (other.respond_to?(:nan?) && other.nan?) ? false : super(other) }
  end

  def coerce(other)
    [operand(other) || raise(TypeError, "#{other.class} can't be coerced into BigDecimal"), self]
  end

  protected

  # A Float that behaves as this does beside a zero, an infinity or NaN.
  def as_factor = special? ? @digits : (@digits <=> 0).to_f

  private

  def operand(other)
    case other
    when BigDecimal then other
    when Integer, Float then BigDecimal(other, 0)
    when Rational then BigDecimal(other, [precision, 18].max)
    end
  end

  def with(other, operator)
    own = operand(other)
    return yield own if own
    unless other.respond_to?(:coerce)
      raise TypeError, "#{other.nil? ? "nil" : other.class} can't be coerced into BigDecimal"
    end

    other.coerce(self).reduce(operator)
  end

  def quotient(divisor, count)
    return build(as_factor / divisor.as_factor) if special? || divisor.special?

    count = [2 * [n_significant_digits, divisor.n_significant_digits].max, QUOTIENT_DIGITS].max if count == 0
    shift = count + divisor.n_significant_digits + 1
    whole, rest = (@digits.abs * 10**shift).divmod(divisor.digits.abs)
    # One more digit records that something was left, so that a half is not taken for exact.
    digits = (whole * 10 + (rest <=> 0)) * (@digits <=> 0) * (divisor.digits <=> 0)
    build(digits, @power - divisor.ten_power - shift - 1).to_significant(count)
  end
end
