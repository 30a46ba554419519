# Conversions between Julian day numbers and calendar fields. `start` is the first day of the Gregorian calendar.
# A method that takes fields gives nil when they name no day; negative fields count from the end.
class Date
  module Calendar
    # Both calendars and the week repeat after this many days.
    PERIOD = 213_447_717

    class << self
      def reform(start)
        return start if ITALY.equal?(start)
        raise TypeError, "no implicit conversion to float from #{start.class.name.downcase}" unless Numeric === start
        return start if start.infinite? || (2_298_874..2_426_355).cover?(start)

        warn("invalid start is ignored", uplevel: 2) if $VERBOSE
        ITALY
      end

      # Years are counted from March, which puts the leap day last.
      def from_civil(year, month, day, start)
        year -= 1 if month < 3
        julian = year * 365 + year / 4 + (153 * ((month + 9) % 12) + 2) / 5 + day + 1_721_117
        gregorian = julian - year / 100 + year / 400 + 2
        gregorian < start ? julian : gregorian
      end

      def to_civil(jd, start)
        if jd < start
          centuries = 0
          days = jd - 1_721_118
        else
          days = jd - 1_721_120
          centuries = (4 * days + 3) / 146_097
          days -= 146_097 * centuries / 4
        end
        years = (4 * days + 3) / 1461
        days -= 1461 * years / 4
        months = (5 * days + 2) / 153
        [centuries * 100 + years + months / 10, (months + 2) % 12 + 1, days - (153 * months + 2) / 5 + 1]
      end

      def civil(year, month, day, start)
        month += 13 if month < 0
        return if month < 1 || month > 12

        if day < 0
          jd = 31.downto(1) { |last| found = civil(year, month, last, start) and break found } + day + 1
          jd if to_civil(jd, start).first(2) == [year, month]
        else
          jd = from_civil(year, month, day, start)
          # Every month has these days, except around the reform.
          return jd if day > 0 && day <= 28 && jd > start + 31

          jd if to_civil(jd, start) == [year, month, day]
        end
      end

      def first_of_year(year, start) = 1.upto(31) { |day| jd = civil(year, 1, day, start) and break jd }

      def ordinal(year, day, start)
        within(first_of_year(year, start), first_of_year(year + 1, start), day, 1)
      end

      def first_commercial_day(year, start)
        fourth = first_of_year(year, start) + 3
        fourth - fourth % 7
      end

      def commercial(year, week, day, start)
        day += 8 if day < 0
        monday = within(first_commercial_day(year, start), first_commercial_day(year + 1, start), week, 7)
        monday + day - 1 if monday && day.between?(1, 7)
      end

      # Week 1 opens on the year's first Sunday (`opening` 0) or Monday (1); `day` counts from that weekday.
      def weekly(year, week, day, opening, start)
        first = first_of_year(year, start)
        jd = first + (opening - first - 1) % 7 + (week - 1) * 7 + day
        jd if to_civil(jd, start)[0] == year
      end

      private

      def within(first, beyond, number, length)
        jd = number < 0 ? beyond + number * length : first + (number - 1) * length
        jd if jd >= first && jd < beyond
      end
    end
  end
  private_constant :Calendar
end
