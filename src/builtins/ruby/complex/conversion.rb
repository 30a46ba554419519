# Making a Complex from other numbers and from text, and seeing real numbers as complex ones.
class Complex
  module Conversion
    DIGITS = /\d+(?:_\d+)*/
    NUMBER = %r{#{DIGITS}/#{DIGITS}|(?:#{DIGITS}(?:\.#{DIGITS})?|\.#{DIGITS})(?:[eE][-+]?#{DIGITS})?}
    FORMS = /\A\s*(?:
      (?<imaginary>[-+]?#{NUMBER}?)[ijIJ] |
      (?<real>[-+]?#{NUMBER})(?:@(?<angle>[-+]?#{NUMBER}) | (?<imaginary>[-+]#{NUMBER}?)[ijIJ])?
    )/x

    class << self
      def parse(text, strict)
        raise Encoding::CompatibilityError, "ASCII incompatible encoding: #{text.encoding}" unless
          text.encoding.ascii_compatible?
        raise ArgumentError, "string contains null byte" if strict && text.include?("\0")

        match = FORMS.match(text.b)
        whole = match && match.post_match.strip.empty?
        raise ArgumentError, "invalid value for convert(): #{text.inspect}" if strict && !whole
        return Complex.__raw(0, 0) unless match
        return Complex.polar(number(match[:real]), number(match[:angle])) if match[:angle]

        Complex.__raw(number(match[:real]), number(match[:imaginary]))
      end

      def convert(real, imaginary, single)
        raise TypeError, "can't convert nil into Complex" if real.nil? || imaginary.nil?

        real = parse(real, true) if String === real
        imaginary = parse(imaginary, true) if String === imaginary
        return single(real) if single

        real, imaginary = [real, imaginary].map { |one| Complex === one && 0.eql?(one.imaginary) ? one.real : one }
        return real if Complex === real && 0.eql?(imaginary)
        if Numeric === real && Numeric === imaginary && !(real.real? && imaginary.real?)
          return real + imaginary * Complex::I
        end

        Complex.rectangular(real, imaginary)
      end

      private

      def single(value)
        return value.real? ? Complex.__raw(value, 0) : value if Numeric === value

        name = true.equal?(value) || false.equal?(value) ? value : value.class
        raise TypeError, "can't convert #{name} into Complex" unless value.respond_to?(:to_c)

        result = value.to_c
        return result if Complex === result

        raise TypeError, "can't convert #{name} to Complex (#{name}#to_c gives #{result.class})"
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
  def self.__convert(real, imaginary, single) = Conversion.convert(real, imaginary, single)
end

module Kernel
  def Complex(real, imaginary = (single = 0), exception: true)
    unless true.equal?(exception) || false.equal?(exception)
      raise ArgumentError, "expected true or false as exception: #{exception.inspect}"
    end
    return Complex.__raw(real, imaginary) if (Integer === real || Float === real) &&
                                             (Integer === imaginary || Float === imaginary)

    begin
      Complex.__convert(real, imaginary, single)
    rescue ArgumentError, TypeError
      # Ruby still refuses a first part that is no number when the second is one.
      raise if exception || (!single && Numeric === imaginary && !(Numeric === real || String === real || real.nil?))
    end
  end
  module_function :Complex
end

class Numeric
  def to_c = Complex.__raw(self, 0)
  def i = Complex.__raw(0, self)
  def real = self
  def imaginary = 0
  def abs2 = self * self
  def arg = self < 0 ? Math::PI : 0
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
