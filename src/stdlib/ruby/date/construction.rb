# Making a Date from fields, and asking whether fields are valid.
class Date
  def initialize(year = -4712, month = 1, day = 1, start = ITALY)
    unless Integer === year && Integer === month && Integer === day
      Fields.numeric(day: day, month: month, year: year)
      year, month, day = [year, month, day].map(&:to_i)
    end
    start = Calendar.reform(start)
    __set(Calendar.civil(year, month, day, start) || Fields.invalid, 0, 0, start)
  end

  def initialize_copy(other) = __set(other.jd, other.__time, other.__offset, other.start)

  # Checks fields, and completes those that a parser found.
  module Fields
    # The ways to name a day, in order of preference, each with its fields from the largest to the smallest.
    SYSTEMS = [
      [:time, []], [:jd, %i[jd]], [:ordinal, %i[year yday]], [:civil, %i[year mon mday]],
      [:commercial, %i[cwyear cweek cwday]], [:wday, %i[wday]], [:wnum0, %i[year wnum0 wday]],
      [:wnum1, %i[year wnum1 wday]], [:commercial, %i[cwyear cweek wday]], [:wnum0, %i[year wnum0 cwday]],
      [:wnum1, %i[year wnum1 cwday]]
    ].freeze
    TODAY = { year: "%Y", mon: "%m", mday: "%d", yday: "%j", cwyear: "%G", cweek: "%V", cwday: "%u", wday: "%w",
              wnum0: "%U", wnum1: "%W" }.freeze

    class << self
      def invalid = raise(Error, "invalid date")

      def numeric(**fields)
        fields.each { |name, value| raise TypeError, "invalid #{name} (not numeric)" unless Numeric === value }
      end

      # The day that parsed fields name. Those larger than any given come from today; the smaller are the lowest.
      def jd(fields, start, time_only)
        year, month, day = fields.values_at(:year, :mon, :mday)
        return Calendar.civil(year, month, day, start) if year && month && day

        system, names = SYSTEMS.max_by { |_, wanted| wanted.count { |name| fields[name] } }
        return (Date.today.jd if time_only && (fields[:hour] || fields[:min] || fields[:sec])) if system == :time
        return fields[:jd] if system == :jd

        leading = names.take_while { |name| !fields[name] }
        today = leading.to_h { |name| [name, Date.today.strftime(TODAY[name]).to_i] }
        year, middle, last = names.map { |name| fields[name] || today[name] }
        weekday = fields[:wday] || fields[:cwday] || today[:wday]
        case system
        when :ordinal then Calendar.ordinal(year, middle || 1, start)
        when :civil then Calendar.civil(year, middle || 1, last || 1, start)
        when :commercial then Calendar.commercial(year, middle || 1, last == 0 ? 7 : last || 1, start)
        when :wday then Date.today.then { |date| date.jd - date.wday + weekday }
        when :wnum0 then Calendar.weekly(year, middle || 0, (weekday || 0) % 7, 0, start)
        when :wnum1 then Calendar.weekly(year, middle || 0, ((weekday || 1) - 1) % 7, 1, start)
        end
      end

      # Seconds since 1970 become a day and a time of day.
      def spread(fields)
        return fields unless fields[:seconds]

        days, rest = (fields[:seconds] + (fields[:offset] || 0)).divmod(86_400)
        { jd: UNIX_EPOCH + days, hour: rest.div(3600), min: rest.div(60) % 60, sec: rest.floor % 60,
          sec_fraction: rest % 1, offset: fields[:offset] }
      end
    end
  end
  private_constant :Fields

  class << self
    def civil(...) = allocate.tap { |date| Date.instance_method(:initialize).bind(date).call(...) }

    def jd(jd = 0, start = ITALY)
      Fields.numeric(jd: jd)
      __on(jd.floor, Calendar.reform(start)) + jd % 1
    end

    def ordinal(year = -4712, yday = 1, start = ITALY)
      Fields.numeric(yday: yday, year: year)
      start = Calendar.reform(start)
      __on(Calendar.ordinal(year.to_i, yday.floor, start), start) + yday % 1
    end

    def commercial(year = -4712, week = 1, day = 1, start = ITALY)
      Fields.numeric(cwday: day, cweek: week, year: year)
      start = Calendar.reform(start)
      __on(Calendar.commercial(year.to_i, week.to_i, day.floor, start), start) + day % 1
    end

    def today(start = ITALY)
      now = Time.now
      __on(Calendar.from_civil(now.year, now.month, now.day, GREGORIAN), Calendar.reform(start))
    end

    def valid_civil?(year, month, day, start = ITALY) = __valid?(:civil, [year, month, day], start)
    def valid_ordinal?(year, yday, start = ITALY) = __valid?(:ordinal, [year, yday], start)
    def valid_commercial?(year, week, day, start = ITALY) = __valid?(:commercial, [year, week, day], start)
    def valid_jd?(jd, _start = ITALY) = jd.respond_to?(:to_int)
    alias valid_date? valid_civil?

    def gregorian_leap?(year) = julian_leap?(year) && (year % 100 != 0 || year % 400 == 0)
    alias leap? gregorian_leap?

    def julian_leap?(year)
      Fields.numeric(year: year)
      year % 4 == 0
    end

    private

    def __on(jd, start, time = 0, offset = 0) = allocate.__send__(:__set, jd || Fields.invalid, time, offset, start)

    def __valid?(system, fields, start)
      fields.all? { |field| field.respond_to?(:to_int) } &&
        !Calendar.public_send(system, *fields.map(&:to_int), Calendar.reform(start)).nil?
    end

    def __parsed(fields, start)
      Fields.invalid if fields.nil?
      start = Calendar.reform(start)
      __on(Fields.jd(Fields.spread(fields), start, false), start)
    end
  end
end
