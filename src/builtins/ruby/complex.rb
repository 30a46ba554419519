# Complex: a pair of real numbers, each keeping its own class. Its arithmetic is in Rust.
require "balas/rational"

class Complex < Numeric
  __define_complex

  class << self
    private :allocate
    undef_method :new

    def rectangular(real, imaginary = 0)
      __raw(__real(real), __real(imaginary))
    end
    alias rect rectangular

    def polar(length, angle = 0)
      length = __real(length)
      angle = __real(angle)
      return __raw(length, 0.0) if 0.eql?(length) || 0.eql?(angle)
      return __raw(-length, 0.0) if Math::PI.eql?(angle)
      return __raw(0.0, length) if (Math::PI / 2).eql?(angle)

      __raw(length * Math.cos(angle), length * Math.sin(angle))
    end

    private

    def __real(value)
      return value if Integer === value || Float === value
      return value.real if Complex === value && value.imaginary == 0
      return value if Numeric === value && value.real?

      raise TypeError, "not a real"
    end
  end

  def real? = false
  def rectangular = [@__real, @__imaginary]
  def polar = [abs, arg]
  def abs = Math.hypot(@__real.to_f, @__imaginary.to_f)
  def abs2 = @__real * @__real + @__imaginary * @__imaginary
  def arg = Math.atan2(@__imaginary.to_f, @__real.to_f)
  def finite? = @__real.finite? && @__imaginary.finite?

  def infinite?
    @__real.infinite? || @__imaginary.infinite? ? 1 : nil
  end

  def hash = [:complex, @__real, @__imaginary].hash
  def denominator = @__real.denominator.lcm(@__imaginary.denominator)
  def to_c = self
  def to_i = __only_real("Integer").to_i
  def to_f = __only_real("Float").to_f

  def to_r
    (Float === @__imaginary && @__imaginary == 0 ? @__real : __only_real("Rational")).to_r
  end

  def rationalize(*tolerance) = __only_real("Rational").rationalize(*tolerance)
  alias imag imaginary
  alias rect rectangular
  alias magnitude abs
  alias angle arg
  alias phase arg

  def numerator
    common = denominator
    Complex.__raw(*rectangular.map { |part| part.numerator * (common / part.denominator) })
  end

  # A whole exponent multiplies, which keeps exact parts exact. Any other goes by length and angle.
  def **(other)
    exponent = __simplest(other)
    return __coerced(:**, other) unless Complex === exponent || __real?(exponent)
    return Complex.__raw(1, 0) if 0.eql?(exponent) || 0r.eql?(exponent)
    return Complex.__raw(@__real, @__imaginary) if 1.eql?(exponent)
    return __whole_power(exponent) if Integer === exponent

    self == 0 ? Complex.__raw(0, 0) : __polar_power(exponent)
  end
  alias pow **

  def eql?(other)
    Complex === other &&
      @__real.class == other.real.class && @__imaginary.class == other.imaginary.class &&
      self == other
  end

  def <=>(other)
    return unless Numeric === other && @__imaginary == 0
    return @__real <=> other if other.real?

    @__real <=> other.real if other.imaginary == 0
  end

  private

  def marshal_dump = [@__real, @__imaginary]
  def __real?(other) = Numeric === other && other.real?

  def __only_real(target)
    return @__real if !(Float === @__imaginary) && @__imaginary == 0

    raise RangeError, "can't convert #{self} into #{target}"
  end

  # The number without an imaginary part that is exactly zero, or a denominator of one.
  def __simplest(number)
    Rational === number && number.denominator == 1 ? number.numerator : Conversion.narrow(number)
  end

  def __whole_power(exponent)
    return __axis_power(exponent) if __on_axis?
    return __polar_power(exponent) if exponent.bit_length > 62
    return (Rational(1) / self)**-exponent if exponent < 0

    square = self
    product = nil
    while true
      product = product ? product * square : square if exponent.odd?
      return product if (exponent >>= 1) == 0

      square = square.__send__(:__square)
    end
  end

  def __square
    Complex.__raw(@__real * @__real - @__imaginary * @__imaginary, 2 * @__real * @__imaginary)
  end

  def __on_axis?
    @__real == 0 || @__imaginary == 0 || @__real.abs == @__imaginary.abs
  end

  # On an axis or a diagonal the direction comes round every eighth power, and only the size grows.
  def __axis_power(exponent)
    size = (@__imaginary == 0 || @__imaginary == @__real ? @__real : @__imaginary).abs
    direction = Complex.__raw(@__real <=> 0, @__imaginary <=> 0)
    turned = [direction].cycle.first(exponent % 8).inject(Complex.__raw(1, 0), :*)
    scale = size**exponent
    scale *= 2**(exponent / 2) if direction.abs2 == 2
    zero = Float === scale ? 0.0 : scale * 0
    Complex.__raw(*turned.rectangular.map { |part| part == 0 ? zero : (part <=> 0) * scale })
  end

  def __polar_power(exponent)
    length, angle = polar
    turn = angle * exponent.real
    if Complex === exponent
      growth = Math.log(length)
      turn += exponent.imaginary * growth
      length = Math.exp(exponent.real * growth - exponent.imaginary * angle)
    else
      length **= exponent
    end
    Complex.polar(length, turn == 0 ? 0 : turn)
  end

  I = __raw(0, 1)
end

require "balas/complex/conversion"

# Complex numbers have no order, so what depends on one is taken away.
%i[% div divmod floor ceil modulo remainder round step truncate i
   positive? negative? < <= > >= between? clamp]
  .each { |name| Complex.undef_method(name) if Complex.method_defined?(name) }
