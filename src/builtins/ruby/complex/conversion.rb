# Making a Complex from other numbers and from text, and seeing real numbers as complex ones.
class Complex
  module Conversion
    DIGITS = /\d+(?:_\d+)*/
    DECIMAL = /(?:#{DIGITS}(?:\.#{DIGITS})?|\.#{DIGITS})(?:[eE][-+]?#{DIGITS})?/
    NUMBER = %r{#{DIGITS}/#{DIGITS}|#{DECIMAL}}
    FORMS = /\A\s*(?:
      (?<imaginary>[-+]?#{NUMBER}?)[ijIJ] |
      (?<real>[-+]?#{NUMBER})(?:@(?<angle>[-+]?#{NUMBER}) | (?<imaginary>[-+]#{NUMBER}?)[ijIJ])?
    )/x

    class << self
      def parse(text, strict)
        unless text.encoding.ascii_compatible?
          raise Encoding::CompatibilityError, "ASCII incompatible encoding: #{text.encoding}"
        end
        raise ArgumentError, "string contains null byte" if strict && text.include?("\0")

        match = FORMS.match(text.b)
        whole = match && match.post_match.strip.empty?
        raise ArgumentError, "invalid value for convert(): #{text.inspect}" if strict && !whole
        return Complex.__raw(0, 0) unless match
        return Complex.polar(number(match[:real]), number(match[:angle])) if match[:angle]

        Complex.__raw(number(match[:real]), number(match[:imaginary]))
      end

      # `Complex(real, imaginary)` is `real + imaginary * I`, where either may itself be complex.
      def convert(real, imaginary, single)
        raise TypeError, "can't convert nil into Complex" if real.nil? || imaginary.nil?
        return real if single && Complex === real

        parts = [real, imaginary].map { |part| narrow(String === part ? parse(part, true) : part) }
        return alone(parts.first) if single
        return parts.first if Complex === parts.first && exact_zero?(parts.last)
        return Complex.rectangular(*parts) unless parts.all?(Numeric)

        parts.map(&:real?).all? ? Complex.__raw(*parts) : parts.first + parts.last * I
      end

      # The real part of a Complex that has no other; anything else as it is.
      def narrow(value)
        Complex === value && exact_zero?(value.imaginary) ? value.real : value
      end

      private

      def exact_zero?(value)
        (Integer === value || Rational === value) && value == 0
      end

      def alone(value)
        return value.real? ? Complex.__raw(value, 0) : value if Numeric === value
        unless value.respond_to?(:to_c, true)
          raise TypeError, "can't convert #{describe(value)} into Complex"
        end

        converted = value.__send__(:to_c)
        return converted if Complex === converted

        type = value.class
        raise TypeError, "can't convert #{type} to Complex (#{type}#to_c gives #{converted.class})"
      end

      def describe(value)
        true.equal?(value) || false.equal?(value) ? value : value.class
      end

      def number(text)
        case text
        when nil then 0
        when "", "+" then 1
        when "-" then -1
        when %r{/} then text.to_r
        when /[.eE]/ then text.to_f
        else text.to_i
        end
      end
    end
  end
  private_constant :Conversion

  def self.__parse(text) = Conversion.parse(text, false)

  # `Complex()`, for all but a pair of plain numbers.
  def self.__convert(real, imaginary = (single = 0), exception: true)
    unless true.equal?(exception) || false.equal?(exception)
      raise ArgumentError, "expected true or false as exception: #{exception.inspect}"
    end

    begin
      Conversion.convert(real, imaginary, single)
    rescue ArgumentError, TypeError
      # Ruby still refuses a first part that is no number when the second is one.
      unusable = !(Numeric === real || String === real || real.nil?)
      raise if exception || (unusable && !single && Numeric === imaginary)
    end
  end
end

class Numeric
  def to_c = Complex.__raw(self, 0)
  def i = Complex.__raw(0, self)
  def real = self
  def imaginary = 0
  def abs2 = self * self

  def arg
    self < 0 ? Math::PI : 0
  end

  def polar = [abs, arg]
  def rectangular = [self, 0]
  def conjugate = self
  alias imag imaginary
  alias angle arg
  alias phase arg
  alias rect rectangular
  alias conj conjugate
end

class Float
  def arg
    return self if nan?

    self < 0 || 1 / self < 0 ? Math::PI : 0
  end
  alias angle arg
  alias phase arg
end

class NilClass
  def to_c = Complex.__raw(0, 0)
end

class String
  def to_c = Complex.__parse(self)
end
