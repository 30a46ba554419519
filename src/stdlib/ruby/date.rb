# Date: a day in the Julian or Gregorian calendar, with its fields, arithmetic and comparison.
#
# Date and DateTime share one representation: the local Julian day number, the nanoseconds since that day's midnight,
# the offset from UTC in seconds, and the day on which the Gregorian calendar starts.
class Date
  include Comparable

  class Error < ArgumentError; end

  VERSION = "3.4.1"
  ITALY = 2_299_161
  ENGLAND = 2_361_222
  JULIAN = Float::INFINITY
  GREGORIAN = -Float::INFINITY

  names = ->(text) { text.split.map { |name| name.encode(Encoding::US_ASCII).freeze } }
  MONTHNAMES =
    [nil, *names["January February March April May June July August September October November December"]].freeze
  ABBR_MONTHNAMES = [nil, *names["Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"]].freeze
  DAYNAMES = names["Sunday Monday Tuesday Wednesday Thursday Friday Saturday"].freeze
  ABBR_DAYNAMES = names["Sun Mon Tue Wed Thu Fri Sat"].freeze

  SECOND = 1_000_000_000
  DAY = 86_400 * SECOND
  UNIX_EPOCH = 2_440_588
  private_constant :SECOND, :DAY, :UNIX_EPOCH

  def jd = @__jd
  def year = @__year
  def month = @__month
  def day = @__day
  def start = @__start.to_f
  def mjd = @__jd - 2_400_001
  def ld = @__jd - 2_299_160
  def ajd = Rational(__instant, DAY) - Rational(1, 2)
  def amjd = Rational(__instant, DAY) - 2_400_001
  def wday = (@__jd + 1) % 7
  def yday = @__jd - Calendar.first_of_year(@__year, @__start) + 1
  def cwday = @__jd % 7 + 1
  def cweek = (@__jd - Calendar.first_commercial_day(cwyear, @__start)) / 7 + 1
  def cwyear = (@__year + 1).downto(@__year - 1).find { |year| Calendar.first_commercial_day(year, @__start) <= @__jd }
  def day_fraction = @__time == 0 && !(DateTime === self) ? 0 : Rational(@__time, DAY)
  alias mon month
  alias mday day

  DAYNAMES.each_with_index { |name, number| define_method(:"#{name.downcase}?") { wday == number } }

  def julian? = @__jd < @__start
  def gregorian? = !julian?
  def leap? = gregorian? ? Date.gregorian_leap?(@__year) : !Calendar.civil(@__year, 2, 29, @__start).nil?
  def new_start(start = ITALY) = self.class.allocate.__set(@__jd, @__time, @__offset, Calendar.reform(start))
  def italy = new_start(ITALY)
  def england = new_start(ENGLAND)
  def julian = new_start(JULIAN)
  def gregorian = new_start(GREGORIAN)

  def +(days)
    return __moved(@__jd + days, @__time) if Integer === days
    raise TypeError, "expected numeric" unless Numeric === days

    exact = days.to_r
    raise TypeError, "expected numeric" unless Rational === exact

    whole, time = (@__time + (Float === days ? (exact * DAY).round : exact * DAY)).divmod(DAY)
    __moved(@__jd + whole, time.denominator == 1 ? time.numerator : time)
  end

  def -(other)
    if Date === other
      time = @__time - other.__time - (@__offset - other.__offset) * SECOND
      return time == 0 ? Rational(@__jd - other.jd) : Rational((@__jd - other.jd) * DAY + time, DAY)
    end
    raise TypeError, "expected numeric" unless Numeric === other

    self + -other
  end

  def >>(months)
    raise TypeError, "#{months.nil? ? "nil" : months.class} can't be coerced into Integer" unless Numeric === months

    year, month = (@__year * 12 + @__month - 1 + months).floor.divmod(12)
    day = @__day
    day -= 1 until (jd = Calendar.civil(year, month + 1, day, @__start))
    __moved(jd, @__time)
  end

  def <<(months) = Numeric === months ? self >> -months : raise(TypeError, "expected numeric")
  def next_day(count = 1) = self + count
  def prev_day(count = 1) = self - count
  def next_month(count = 1) = self >> count
  def prev_month(count = 1) = self << count
  def next_year(count = 1) = self >> count * 12
  def prev_year(count = 1) = self << count * 12
  def succ = self + 1
  alias next succ

  def step(limit, by = 1)
    return to_enum(:step, limit, by) unless block_given?

    direction = by <=> 0
    raise ArgumentError, "#{by.inspect} not comparable with 0" unless Integer === direction

    date = self
    while direction == 0 || (direction > 0 ? date <= limit : date >= limit)
      yield date
      date += by
    end
    self
  end

  def upto(last, &block) = block ? step(last, 1, &block) : to_enum(:upto, last)
  def downto(first, &block) = block ? step(first, -1, &block) : to_enum(:downto, first)

  def <=>(other)
    if Date === other
      return __instant <=> other.__instant unless @__offset == other.__offset

      @__jd == other.jd ? @__time <=> other.__time : @__jd <=> other.jd
    elsif Numeric === other
      ajd <=> other
    elsif other.respond_to?(:coerce)
      left, right = other.coerce(self)
      left <=> right
    end
  end

  def ===(other)
    return @__jd == other.jd if Date === other

    Numeric === other ? @__jd == other : (self == other || nil)
  end

  def eql?(other) = Date === other && self == other

  def hash
    days, time = (@__time - @__offset * SECOND).divmod(DAY)
    [@__jd + days, time].hash
  end

  def deconstruct_keys(keys)
    raise TypeError, "wrong argument type #{keys.class} (expected Array or nil)" unless keys.nil? || Array === keys

    (keys ? keys & __keys : __keys).to_h { |key| [key, __send__(key)] }
  end

  def to_date = self
  def to_datetime = DateTime.allocate.__set(@__jd, 0, 0, @__start)
  def to_time = gregorian.then { |date| Time.local(date.year, date.month, date.day) }

  def inspect
    jd, seconds, nanoseconds = __utc_parts
    parts = format("((%dj,%ds,%pn),%+ds,%.0fj)", jd, seconds, nanoseconds, @__offset, start)
    "#<#{self.class}: #{self} #{parts}>".force_encoding(Encoding::US_ASCII)
  end

  # The layout is Ruby's, so that dumps can be exchanged with it.
  def marshal_dump
    jd, seconds, nanoseconds = __utc_parts
    [*jd.divmod(Calendar::PERIOD), seconds, nanoseconds, @__offset, start]
  end

  def marshal_load(parts)
    raise TypeError, "expected array" unless Array === parts
    raise TypeError, "invalid size" unless parts.size == 6

    periods, jd, seconds, nanoseconds, offset, start = parts
    days, time = ((seconds + offset) * SECOND + nanoseconds).divmod(DAY)
    __set(periods * Calendar::PERIOD + jd + days, time, offset, start)
  end

  protected

  def __time = @__time
  def __offset = @__offset
  def __instant = @__jd * DAY + @__time - @__offset * SECOND

  def __set(jd, time, offset, start)
    @__jd = jd
    @__time = time
    @__offset = offset
    @__start = start
    @__year, @__month, @__day = Calendar.to_civil(jd, start)
    self
  end

  private

  def hour = @__time.div(3600 * SECOND)
  def min = @__time.div(60 * SECOND) % 60
  def sec = @__time.div(SECOND) % 60
  alias minute min
  alias second sec

  def __moved(jd, time) = self.class.allocate.__set(jd, time, @__offset, @__start)
  def __keys = %i[year month day yday wday]

  def __utc_parts
    jd, time = __instant.divmod(DAY)
    [jd, *time.divmod(SECOND)]
  end
end

require "date/calendar"
require "date/construction"
require "date/zones"
require "date/strftime"
require "date/strptime"
require "date/parse"
require "date/standards"
require "date/date_time"
require "date/infinity"
