# BigDecimal's constants and settings. The numbers themselves are in `stdlib/bigdecimal`.
class BigDecimal
  VERSION = "3.1.8"
  BASE = 1_000_000_000

  SIGN_NaN = 0
  SIGN_POSITIVE_ZERO = 1
  SIGN_NEGATIVE_ZERO = -1
  SIGN_POSITIVE_FINITE = 2
  SIGN_NEGATIVE_FINITE = -2
  SIGN_POSITIVE_INFINITE = 3
  SIGN_NEGATIVE_INFINITE = -3

  ROUND_MODE = 256
  ROUND_UP = 1
  ROUND_DOWN = 2
  ROUND_HALF_UP = 3
  ROUND_HALF_DOWN = 4
  ROUND_CEILING = 5
  ROUND_FLOOR = 6
  ROUND_HALF_EVEN = 7

  EXCEPTION_INFINITY = 1
  EXCEPTION_OVERFLOW = 1
  EXCEPTION_NaN = 2
  EXCEPTION_UNDERFLOW = 4
  EXCEPTION_ZERODIVIDE = 16
  EXCEPTION_ALL = 255

  INFINITY = BigDecimal(Float::INFINITY)
  NAN = BigDecimal(Float::NAN)

  # The fiber's locals that hold the settings. `settings.rs` reads them by these names.
  EXCEPTIONS = :"BigDecimal.exception_mode"
  ROUNDING = :"BigDecimal.rounding_mode"
  LIMIT = :"BigDecimal.precision_limit"
  private_constant :EXCEPTIONS, :ROUNDING, :LIMIT

  class << self
    def double_fig = 16

    def mode(which, setting = nil)
      unless Integer === which
        raise TypeError, "wrong argument type #{which.class} (expected Integer)"
      end
      return exception_mode(which, setting) if which.anybits?(EXCEPTION_ALL)
      raise TypeError, "first argument for BigDecimal.mode invalid" unless which == ROUND_MODE

      Thread.current[ROUNDING] = rounding_number(setting) unless setting.nil?
      Thread.current[ROUNDING] || ROUND_HALF_UP
    end

    # Sets how many digits results are rounded to, and gives the limit before. Zero is none.
    def limit(count = nil)
      before = Thread.current[LIMIT] || 0
      return before if count.nil?

      digits = Integer.try_convert(count)
      raise TypeError, "no implicit conversion of #{count.class} into Integer" unless digits
      raise ArgumentError, "argument must be positive" if digits < 0

      Thread.current[LIMIT] = digits
      before
    end

    def save_exception_mode(&) = restoring(EXCEPTIONS, &)
    def save_rounding_mode(&) = restoring(ROUNDING, &)
    def save_limit(&) = restoring(LIMIT, &)

    def _load(text)
      number = text[/\A\d*:(.*)/m, 1]
      raise TypeError, "load failed: invalid character in the marshaled string" unless number

      BigDecimal(number)
    end

    private

    def exception_mode(which, raises)
      modes = Thread.current[EXCEPTIONS] || 0
      which &= EXCEPTION_INFINITY | EXCEPTION_NaN | EXCEPTION_UNDERFLOW | EXCEPTION_ZERODIVIDE
      case raises
      when nil then modes
      when true then Thread.current[EXCEPTIONS] = modes | which
      when false then Thread.current[EXCEPTIONS] = modes & ~which
      else raise ArgumentError, "second argument must be true or false"
      end
    end

    def restoring(setting)
      before = Thread.current[setting]
      yield
    ensure
      Thread.current[setting] = before
    end
  end

  def precision_scale = [precision, scale]
  def _dump(_depth = nil) = "#{grouped_length}:#{inspect}"

  def precs
    warn "BigDecimal#precs is deprecated and will be removed in the future; " \
         "use BigDecimal#precision instead.", uplevel: 1, category: :deprecated
    [grouped_length, grouped_length]
  end
end

require "bigdecimal/power"
require "bigdecimal/exponential"
