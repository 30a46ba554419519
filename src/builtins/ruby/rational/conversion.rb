# Making a Rational from other numbers.
class Rational
  module Conversion
    class << self
      def convert(top, bottom, single)
        raise TypeError, "can't convert nil into Rational" if nil.equal?(top) || nil.equal?(bottom)

        top = simplify(top)
        bottom = simplify(bottom)
        return to_rational(top) if single
        return Rational(top, bottom) if Integer === top && Integer === bottom

        top = to_rational(top) unless Numeric === top
        bottom = to_rational(bottom) unless Numeric === bottom
        (quietly { top.to_r } || top) / bottom
      end

      private

      def simplify(value)
        case value
        when Integer, Rational then value
        when Float then value.to_r
        when Complex then 0.eql?(value.imaginary) ? simplify(value.real) : value
        when Numeric then value
        when String then Rational.__parse(value)
        else
          return value unless Kernel === value

          whole = quietly { value.to_int } if value.respond_to?(:to_int)
          return whole if Integer === whole

          text = String.try_convert(value)
          text ? Rational.__parse(text) : value
        end
      end

      def to_rational(value)
        return value if Rational === value

        name = Kernel.instance_method(:class).bind_call(value)
        unless Kernel.instance_method(:respond_to?).bind_call(value, :to_r, true)
          name = value.inspect if true.equal?(value) || false.equal?(value)
          raise TypeError, "can't convert #{name} into Rational"
        end
        result = value.__send__(:to_r)
        return result if Rational === result

        raise TypeError, "can't convert #{name} to Rational (#{name}#to_r gives #{result.class})"
      end

      def quietly
        yield
      rescue StandardError
        nil
      end
    end
  end
  private_constant :Conversion

  def self.__convert(top, bottom, single)
    Conversion.convert(top, bottom, single)
  end
end

class Numeric
  def numerator = to_r.numerator
  def denominator = to_r.denominator

  def quo(other)
    return fdiv(other) if Float === other
    raise TypeError, "can't convert #{self.class} into Rational" unless respond_to?(:to_r)

    exact = to_r
    return exact / other if Rational === exact

    type = self.class
    raise TypeError, "can't convert #{type} to Rational (#{type}#to_r gives #{exact.class})"
  end
end

class Integer
  def rationalize(_tolerance = nil) = to_r
end

class Float
  def numerator
    finite? ? to_r.numerator : self
  end

  def denominator
    finite? ? to_r.denominator : 1
  end

  def rationalize(tolerance = (nearest = true))
    return Rational.__simplest_within(self, tolerance) unless nearest

    mantissa, exponent = __binary_parts
    return to_r if mantissa == 0 || exponent >= 0

    # Everything within half a unit in the last place reads back as this Float.
    to_r.rationalize(Rational(1, 2 << -exponent))
  end

  private

  def __binary_parts
    raise FloatDomainError, to_s unless finite?

    fraction, exponent = Math.frexp(self)
    [Math.ldexp(fraction, MANT_DIG).to_i, exponent - MANT_DIG]
  end
end

class NilClass
  def to_r = Rational(0, 1)
  def rationalize(_tolerance = nil) = to_r
end
