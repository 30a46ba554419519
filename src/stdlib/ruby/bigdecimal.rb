# Decimal numbers of any size, each an Integer times a power of ten.
class BigDecimal < Numeric
  VERSION = "3.1.8"
  BASE = 1_000_000_000

  SIGN_NaN, SIGN_POSITIVE_ZERO, SIGN_POSITIVE_FINITE, SIGN_POSITIVE_INFINITE = 0, 1, 2, 3
  SIGN_NEGATIVE_ZERO, SIGN_NEGATIVE_FINITE, SIGN_NEGATIVE_INFINITE = -1, -2, -3

  NUMBER = /\A\s*([-+]?)(?=\.?\d)(\d+(?:_\d+)*)?(?:\.(\d+(?:_\d+)*))?(?:[eEdD]([-+]?\d+))?/
  WORDS = { "NaN" => Float::NAN, "Infinity" => Float::INFINITY, "+Infinity" => Float::INFINITY,
            "-Infinity" => -Float::INFINITY }.freeze
  private_constant :NUMBER, :WORDS

  class << self
    alias build new
    private :build
    undef_method :new

    def double_fig = 16
    def interpret_loosely(text) = parse(text, strict: false) || build(0, 0)
    def _load(text) = parse(text.sub(/\A\d+:/, ""))

    private

    def parse(text, strict: true)
      return build(WORDS[text.strip]) if WORDS.key?(text.strip)

      match = NUMBER.match(text)
      return if match.nil? || (strict && !match.post_match.match?(/\A_?\s*\z/))

      sign, whole, fraction, exponent = match.captures.map { _1.to_s.delete("_") }
      digits = "#{sign}#{whole}#{fraction}".to_i
      digits == 0 && sign == "-" ? build(-0.0) : build(digits, exponent.to_i - fraction.size)
    end

    def convert(value, precision)
      raise ArgumentError, "negative precision" if precision&.negative?
      if precision.nil? && (value.is_a?(Rational) || (value.is_a?(Float) && value.finite? && value != 0))
        raise ArgumentError, "can't omit precision for a #{value.class}."
      end

      case value
      when BigDecimal then value
      when Integer then build(value, 0)
      when Rational then build(value.numerator, 0).div(value.denominator, precision)
      when Float
        raise ArgumentError, "precision too large." if precision.to_i > 16

        parse(precision.to_i == 0 || !value.finite? ? value.to_s : format("%.#{precision - 1}e", value))
      else
        text = String.try_convert(value) or
          raise TypeError, "can't convert #{value.nil? ? "nil" : value.class} into BigDecimal"
        parse(text) or raise ArgumentError, "invalid value for BigDecimal(): #{text.inspect}"
      end
    end
  end

  # `digits` is a Float for the zeros, the infinities and NaN, so that Float's rules carry them through arithmetic.
  def initialize(digits, power = 0)
    digits = 0.0 if digits.equal?(0)
    if digits.is_a?(Float)
      power = 0
    elsif digits % 10 == 0
      zeros = digits.to_s.then { _1.size - _1.rindex(/[^0]/) - 1 }
      digits, power = digits / 10**zeros, power + zeros
    end
    @digits, @power = digits, power
    freeze
  end

  def nan? = special? && @digits.nan?
  def infinite? = @digits.infinite?
  def finite? = @digits.finite?
  def zero? = @digits.zero?
  def nonzero? = (self unless zero?)
  def exponent = special? ? 0 : n_significant_digits + @power
  def n_significant_digits = special? ? 0 : @digits.abs.to_s.size
  def precision = n_significant_digits + [@power, 0].max
  def scale = [-@power, 0].max
  def precision_scale = [precision, scale]
  def hash = [@digits, @power].hash
  def instance_variables = []
  def clone = self
  alias dup clone

  def sign
    return SIGN_NaN if nan?

    (zero? ? 1 : finite? ? 2 : 3) * (@digits < 0 || (zero? && 1 / @digits < 0) ? -1 : 1)
  end

  def split = [sign <=> 0, finite? ? @digits.abs.to_i.to_s : @digits.abs.to_s, 10, exponent]
  def to_f = special? ? @digits : "#{@digits}e#{@power}".to_f
  def to_r = finite_digits * Rational(10)**@power
  def to_i = exponent < 0 ? 0 : to_r.truncate
  alias to_int to_i
  def to_d = self
  def _dump(_ = nil) = "#{n_significant_digits.ceildiv(9).clamp(1..) * 9}:#{self}"
  def inspect = to_s

  # The format is an optional sign or space, a size for groups of digits, and E or F.
  def to_s(format = nil)
    prefix = sign < 0 ? "-" : format.to_s[/\A[+ ]/]
    size = format.to_s[/\d+/].to_i
    group = ->(text) { size > 0 ? text.scan(/.{1,#{size}}/).join(" ") : text }
    text = if nan? then "NaN"
           elsif special? then "#{prefix}#{@digits.abs}"
           elsif format.to_s.match?(/f/i)
             all = (@digits.abs * 10**[@power, 0].max).to_s.rjust(scale + 1, "0")
             whole, fraction = all[0, all.size - scale], scale > 0 ? all[-scale..] : "0"
             "#{prefix}#{group[whole.reverse].reverse}.#{group[fraction]}"
           else "#{prefix}0.#{group[@digits.abs.to_s]}e#{exponent}"
           end
    text.encode(Encoding::US_ASCII)
  end

  protected

  attr_reader :digits

  def ten_power = @power
  def special? = @digits.is_a?(Float)

  private

  def build(...) = BigDecimal.__send__(:build, ...)

  def finite_digits
    raise FloatDomainError, "Computation results in '#{self}'#{" (Not a Number)" if nan?}" unless finite?

    @digits.to_i
  end
end

module Kernel
  def BigDecimal(value, precision = nil, exception: true)
    BigDecimal.__send__(:convert, value, precision)
  rescue ArgumentError, TypeError
    raise if exception
  end
  module_function :BigDecimal
end

require "bigdecimal/rounding"
require "bigdecimal/arithmetic"

class BigDecimal
  INFINITY = BigDecimal("Infinity")
  NAN = BigDecimal("NaN")
end
