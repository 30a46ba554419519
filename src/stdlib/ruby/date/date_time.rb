# DateTime: a Date with a time of day and an offset from UTC; and the conversions from Time.
# It is opened inside Date so that its class methods see Date's private constants.
class Date
  class ::DateTime < Date
    def initialize(year = -4712, month = 1, day = 1, *clock)
      Fields.numeric(day: day, month: month, year: year)
      moment = DateTime.__send__(:__at, day, *clock) do |whole, start|
        Calendar.civil(year.to_i, month.to_i, whole, start)
      end
      __set(moment.jd, moment.__time, moment.__offset, moment.start)
    end

    class << self
      undef_method :today

      def civil(...) = allocate.tap { |moment| DateTime.instance_method(:initialize).bind(moment).call(...) }

      def jd(jd = 0, *clock)
        Fields.numeric(jd: jd)
        __at(jd, *clock) { |whole| whole }
      end

      def ordinal(year = -4712, yday = 1, *clock)
        Fields.numeric(yday: yday, year: year)
        __at(yday, *clock) { |whole, start| Calendar.ordinal(year.to_i, whole, start) }
      end

      def commercial(year = -4712, week = 1, day = 1, *clock)
        Fields.numeric(cwday: day, cweek: week, year: year)
        __at(day, *clock) { |whole, start| Calendar.commercial(year.to_i, week.to_i, whole, start) }
      end

      def now(start = ITALY) = __from_time(Time.now, Calendar.reform(start))
      def _strptime(text, format = "%FT%T%z") = super
      def strptime(text = "-4712-01-01T00:00:00+00:00", format = "%FT%T%z", start = ITALY) = super

      private

      def __from_time(time, start)
        jd = Calendar.from_civil(time.year, time.month, time.day, GREGORIAN)
        seconds = time.hour * 3600 + time.min * 60 + [time.sec, 59].min
        __on(jd, start, seconds * SECOND + time.nsec, time.utc_offset)
      end

      # Only the last field given may have a fraction. The block turns the whole part of `day` into a day number.
      def __at(day, *clock)
        raise ArgumentError, "wrong number of arguments (given #{clock.size + 3}, expected 0..8)" if clock.size > 5

        hour, minute, second, offset, start = clock + [0, 0, 0, 0, ITALY].drop(clock.size)
        Fields.numeric(second: second, minute: minute, hour: hour)
        fields = [day, hour, minute, second]
        raise Error, "invalid fraction" if fields.first([clock.size, 3].min).any? { |field| field % 1 != 0 }

        start = Calendar.reform(start)
        time = __seconds(hour.floor, minute.floor, second.floor)
        jd = yield(day.floor, start) || Fields.invalid
        moment = __on(jd + time / 86_400, start, time % 86_400 * SECOND, Zones.from_argument(offset))
        fields.zip([1, 24, 1440, 86_400]) { |field, per_day| moment += (field % 1).quo(per_day) if field % 1 != 0 }
        moment
      end

      def __seconds(hour, minute, second)
        hour += 24 if hour < 0
        minute += 60 if minute < 0
        second += 60 if second < 0
        seconds = hour * 3600 + minute * 60 + second
        hour >= 0 && minute.between?(0, 59) && second.between?(0, 59) && seconds <= 86_400 ? seconds : Fields.invalid
      end

      def __parsed(fields, start)
        Fields.invalid if fields.nil?
        fields = Fields.spread(fields)
        start = Calendar.reform(start)
        jd = Fields.jd(fields, start, true) || Fields.invalid
        second = fields[:sec] == 60 ? 59 : fields[:sec] || 0
        seconds = __seconds(fields[:hour] || 0, fields[:min] || 0, second) + (fields[:sec_fraction] || 0)
        offset = (fields[:offset] || 0).to_i
        __on(jd, start, 0, offset.abs > 86_400 ? 0 : offset) + Rational(seconds, 86_400)
      end
    end

    public :hour, :min, :minute, :sec, :second

    def sec_fraction = Rational(@__time % SECOND, SECOND)
    def offset = Rational(@__offset, 86_400)
    def zone = strftime("%:z")
    alias second_fraction sec_fraction

    def new_offset(offset = 0)
      seconds = Zones.from_argument(offset)
      days, time = (@__time + (seconds - @__offset) * SECOND).divmod(DAY)
      self.class.allocate.__set(@__jd + days, time, seconds, @__start)
    end

    def to_s = __ascii("%Y-%m-%dT%H:%M:%S%:z")
    def strftime(format = __ascii("%%Y-%%m-%%dT%%H:%%M:%%S%%:z")) = super
    def iso8601(digits = 0) = __ascii("%Y-%m-%d") + __clock(digits)
    def jisx0301(digits = 0) = super() + __clock(digits)
    alias xmlschema iso8601
    alias rfc3339 iso8601

    def to_date = Date.allocate.__set(@__jd, 0, 0, @__start)
    def to_datetime = self

    def to_time
      date = gregorian
      Time.new(date.year, date.month, date.day, hour, min, sec + sec_fraction, @__offset)
    end

    private

    def __clock(digits) = __ascii(digits.to_int > 0 ? "T%H:%M:%S.%#{digits.to_int}N%:z" : "T%H:%M:%S%:z")
    def __keys = super + %i[hour min sec sec_fraction zone]
  end
end

class Time
  def to_time = self
  def to_date = Date.new(year, month, day, Date::GREGORIAN).new_start
  def to_datetime = DateTime.__send__(:__from_time, self, Date::ITALY)
end
