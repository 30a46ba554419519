# BigDecimal's rounding modes, and the settings that each thread keeps.
class BigDecimal
  ROUND_MODE = 256
  ROUND_UP, ROUND_DOWN, ROUND_HALF_UP, ROUND_HALF_DOWN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN = *1..7
  EXCEPTION_INFINITY, EXCEPTION_OVERFLOW, EXCEPTION_NaN, EXCEPTION_UNDERFLOW = 1, 1, 2, 4
  EXCEPTION_ZERODIVIDE, EXCEPTION_ALL = 16, 255

  MODES = { up: ROUND_UP, down: ROUND_DOWN, truncate: ROUND_DOWN, half_up: ROUND_HALF_UP, default: ROUND_HALF_UP,
            half_down: ROUND_HALF_DOWN, ceiling: ROUND_CEILING, ceil: ROUND_CEILING, floor: ROUND_FLOOR,
            half_even: ROUND_HALF_EVEN, banker: ROUND_HALF_EVEN }.freeze
  private_constant :MODES

  class << self
    def mode(which, setting = nil)
      unless which == ROUND_MODE
        raise NotImplementedError, "BigDecimal's exception modes are not supported" if setting

        return 0
      end
      Thread.current[:"BigDecimal.rounding_mode"] = rounding_mode(setting) if setting
      Thread.current[:"BigDecimal.rounding_mode"] || ROUND_HALF_UP
    end

    # Sets how many digits results are rounded to, and gives the limit before. Zero is none.
    def limit(count = nil)
      raise ArgumentError, "argument must be positive" if count&.negative?

      before = Thread.current[:"BigDecimal.precision_limit"] || 0
      Thread.current[:"BigDecimal.precision_limit"] = count if count
      before
    end

    def save_rounding_mode
      before = mode(ROUND_MODE)
      yield
    ensure
      mode(ROUND_MODE, before)
    end

    def save_limit
      before = limit
      yield
    ensure
      limit(before)
    end

    def save_exception_mode = yield

    private

    def rounding_mode(setting)
      setting = setting[:half] && :"half_#{setting[:half]}" if setting.is_a?(Hash)
      return mode(ROUND_MODE) if setting.nil?

      MODES[setting] || (setting if MODES.value?(setting)) or raise ArgumentError, "invalid rounding mode"
    end
  end

  def round(places = nil, mode = nil)
    places, mode = nil, places if places.is_a?(Hash)
    result = to_places(places || 0, BigDecimal.__send__(:rounding_mode, mode))
    mode.nil? && (places || 0) < 1 ? result.to_i : result
  end

  def truncate(places = nil) = places ? to_places(places, ROUND_DOWN) : to_i
  def floor(places = nil) = places ? to_places(places, ROUND_FLOOR) : floor(0).to_i
  def ceil(places = nil) = places ? to_places(places, ROUND_CEILING) : ceil(0).to_i
  def fix = truncate(0)
  def frac = finite? ? self - fix : self

  protected

  def to_significant(count)
    raise ArgumentError, "negative precision" if count < 0

    count = BigDecimal.limit if count == 0
    count == 0 ? self : to_places(count - exponent, BigDecimal.mode(ROUND_MODE))
  end

  def to_places(places, mode)
    return self if special? || -@power <= places

    unit = 10**[-@power - places, n_significant_digits + 1].min
    kept, rest = @digits.abs.divmod(unit)
    away = case mode
           when ROUND_UP then true
           when ROUND_CEILING then @digits > 0
           when ROUND_FLOOR then @digits < 0
           when ROUND_HALF_UP then rest * 2 >= unit
           when ROUND_HALF_DOWN then rest * 2 > unit
           when ROUND_HALF_EVEN then rest * 2 > unit || (rest * 2 == unit && kept.odd?)
           end
    kept += 1 if away
    build((kept == 0 ? 0.0 : kept) * (@digits <=> 0), -places)
  end
end
