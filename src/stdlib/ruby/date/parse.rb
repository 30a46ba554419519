# Guessing the fields of a date from free text.
#
# The weekday, the time of day and the date are each looked for and cut out in turn. The date is read in the first
# of several shapes that fits.
class Date
  class Guesser
    MONTH = /(#{ABBR_MONTHNAMES.compact.join("|")})/i
    WEEKDAY = %r{\b(#{ABBR_DAYNAMES.join("|")})[^-/\d\s]*}i
    ORDINAL = /(?:st|nd|rd|th)\b/i
    ERA = /(?:(c\.?e\.?|b\.?c\.?(?:e\.?)?|a\.?d\.?)(?![a-z]))/i
    HALF = /(?<half>[ap])(?:m\b|\.m\.)/i
    CLOCK = /(?<!\d)(?<hour>\d+)
      (?:\s*:\s*(?<min>\d+)(?:\s*:\s*(?<sec>\d+)(?:[.,](?<fraction>\d*))?(?:\s*s\b)?)? |
         \s*h\b(?:\s*(?<min>\d+)m(?:\s*(?<sec>\d+)s)?\b)? |
         h(?<min>\d+)m(?:(?<sec>\d+)s)?\b | (?=\s*[ap](?:m\b|\.m\.)))
      (?:\s*#{HALF})?(?:\s*(?<zone>#{Zones::PATTERN}))?/xi
    SHAPES = %i[day_first month_first dashed japanese dashed_name slashed dotted iso_partial lone_part packed].freeze

    def initialize(text, complete)
      @text = text.gsub(%r{[^-+',./:@[:alnum:]\[\]]+}, " ")
      @complete = complete
      @fields = {}
    end

    def fields
      cut(WEEKDAY) { |name| @fields[:wday] = ABBR_DAYNAMES.index(name.capitalize) }
      clock
      SHAPES.any? { |shape| __send__(shape) }
      cut(/\b(?:bce?\b|b\.c\.(?:e\.)?)/i) { @before_christ = true }
      stray_number
      %i[year cwyear].each { |name| @fields[name] &&= full_year(@fields[name]) }
      @fields[:offset] = Zones.offset(@fields[:zone]) if @fields[:zone]
      @fields
    end

    private

    def cut(pattern)
      match = pattern.match(@text) or return
      @text = "#{match.pre_match} #{match.post_match}"
      yield(*match.captures) if block_given?
      match
    end

    def store(**texts) = texts.each { |name, text| @fields[name] = text.to_i if text }
    def month(name) = ABBR_MONTHNAMES.index(name.capitalize).to_s
    def fraction(digits) = (@fields[:sec_fraction] = Rational(digits.to_i, 10**digits.size) if digits&.match?(/\d/))

    def full_year(year)
      year = 1 - year if @before_christ
      @complete && year.between?(0, 99) ? year + (year >= 69 ? 1900 : 2000) : year
    end

    def clock
      match = cut(CLOCK) or return
      store(hour: match[:hour], min: match[:min], sec: match[:sec])
      @fields[:hour] = @fields[:hour] % 12 + (match[:half].casecmp?("p") ? 12 : 0) if match[:half]
      fraction(match[:fraction])
      @fields[:zone] = match[:zone] if match[:zone]
    end

    # A part with an apostrophe or more than two digits can only be the year, wherever it stands.
    def civil(year, mon, mday, era = nil)
      year, mon, mday = mday, year, mon if year && mon && !mday
      year, mday = mday, nil if !year && year?(mday)
      year, mday = mday, year if year&.match?(/\d\D/)
      year, mon, mday = mon, mday, year if year?(mon)
      year, mday = mday, year if year?(mday)
      @complete = false if year && year.match?(/[-+]|\d{3}/)
      @before_christ = true if era&.start_with?("b", "B")
      store(year: year && year[/[-+]?\d+/], mon: mon && mon[/\d+/], mday: mday && mday[/\d+/])
    end

    def year?(part) = part&.match?(/'|\d{3}/)

    def day_first
      pattern = /('?(?<!\d)\d+)[^-\d\s]*\s*#{MONTH}[^-\d\s']*(?:\s*#{ERA}?\s*('?-?\d+#{ORDINAL}?))?/o
      cut(pattern) { |mday, name, era, year| civil(year, month(name), mday, era) }
    end

    def month_first
      cut(/\b#{MONTH}[^-\d\s']*\s*('?\d+)[^-\d\s']*(?:\s*,?\s*#{ERA}?\s*('?-?\d+))?/o) do |name, mday, era, year|
        civil(year, month(name), mday, era)
      end
    end

    def dashed = cut(/('?[-+]?(?<!\d)\d+)-(\d+)-('?-?\d+)/) { |*parts| civil(*parts) }
    def slashed = cut(%r{('?-?(?<!\d)\d+)/\s*('?\d+)(?:\D\s*('?-?\d+))?}) { |*parts| civil(*parts) }
    def dotted = cut(/('?-?(?<!\d)\d+)\.\s*('?\d+)\.\s*('?-?\d+)/) { |*parts| civil(*parts) }

    def japanese
      cut(/\b([mtshr])(\d+)\.(\d+)\.(\d+)/i) do |era, year, mon, mday|
        store(year: ERAS[era.upcase][1] + year.to_i, mon: mon, mday: mday)
      end
    end

    def dashed_name
      cut(/('?-?(?<!\d)\d+)-#{MONTH}[^-.]*-('?-?\d+)/o) { |mday, name, year| civil(year, month(name), mday) } ||
        cut(/\b#{MONTH}[^-.]*-('?-?\d+)(?:-('?-?\d+))?/o) { |name, mday, year| civil(year, month(name), mday) }
    end

    def iso_partial
      cut(/\b(\d\d|\d{4})?-?w(\d\d)(?:-?(\d))?\b/i) { |*parts| week_date(*parts) } ||
        cut(/-w-(\d)\b/i) { |day| store(cwday: day) } ||
        cut(/--(\d\d)?-(\d\d)\b/) { |mon, mday| store(mon: mon, mday: mday) } ||
        cut(/--(\d\d)(\d\d)?\b/) { |mon, mday| store(mon: mon, mday: mday) } ||
        cut(/(?<![,.])\b(\d\d|\d{4})-(\d{3})\b/) { |year, yday| store(year: year, yday: yday) } ||
        cut(/\B-(\d{3})\b/) { |yday| store(yday: yday) }
    end

    def week_date(year, week, day) = store(cwyear: year, cweek: week, cwday: day)

    def lone_part
      cut(/'(\d+)\b/) { |year| store(year: year) } ||
        cut(/\b#{MONTH}\S*/o) { |name| store(mon: month(name)) } ||
        cut(/(?<!\d)(\d+)#{ORDINAL}/o) { |mday| store(mday: mday) }
    end

    # How a run of digits divides into fields, by its length.
    PACKED = {
      2 => { mday: 2 }, 3 => { yday: 3 }, 4 => { mon: 2, mday: 2 }, 5 => { year: 2, yday: 3 },
      6 => { year: 2, mon: 2, mday: 2 }, 7 => { year: 4, yday: 3 }, 8 => { year: 4, mon: 2, mday: 2 },
      10 => { year: 4, mon: 2, mday: 2, hour: 2 }, 12 => { year: 4, mon: 2, mday: 2, hour: 2, min: 2 },
      14 => { year: 4, mon: 2, mday: 2, hour: 2, min: 2, sec: 2 }
    }.freeze

    def packed
      pattern = /(-?)(\d{2,14})(?:\s*t?\s*(\d{2,6})?(?:[,.](\d*))?)?(?:\s*(z\b|[-+]\d{1,4}\b|\[[-+]?\d+[^\]]*\]))?/i
      cut(pattern) do |sign, date, time, digits, zone|
        # A fraction belongs to seconds, so the digits before it are read from the right.
        digits && !time ? unpack_backwards(date) : unpack(date, PACKED[date.size])
        @fields[:year] *= -1 if sign == "-" && @fields[:year]
        digits ? unpack_backwards(time) : unpack(time, { hour: 2, min: 2, sec: 2 }) if time
        fraction(digits)
        @fields[:zone] = zone.delete("[]").sub(/\A\d/, '+\0')[/[^:]*\z/] if zone
      end
    end

    def unpack(digits, widths)
      @complete = false if widths&.[](:year) == 4
      widths&.each { |name, width| store(name => digits.slice!(0, width)) unless digits.empty? }
    end

    def unpack_backwards(digits)
      %i[sec min hour mday mon].each { |name| store(name => digits.slice!(/\d\d?\z/)) }
      unpack(digits, { year: digits.size })
    end

    # One number left over completes a time with its day, or a day with its hour.
    def stray_number
      number = @text[/\A\s*(\d\d?)\s*\z/, 1]&.to_i or return
      if @fields[:hour] && !@fields[:mday] then @fields[:mday] = number if number.between?(1, 31)
      elsif @fields[:mday] && !@fields[:hour] then @fields[:hour] = number if number <= 24
      end
    end
  end
  private_constant :Guesser

  class << self
    def _parse(text, complete = true, limit: 128)
      text = __text(text, limit)
      return { year: $1.to_i, mon: $2.to_i, mday: $3.to_i } if text =~ /\A(\d{4})-(\d\d)-(\d\d)\z/

      Guesser.new(text, complete).fields
    end

    def parse(text = "-4712-01-01", complete = true, start = ITALY, limit: 128)
      __parsed(_parse(text, complete, limit: limit), start)
    end

    private

    def __text(value, limit)
      text = String.try_convert(value)
      raise TypeError, "no implicit conversion of #{value.nil? ? "nil" : value.class} into String" unless text
      raise ArgumentError, "string length (#{text.size}) exceeds the limit #{limit}" if limit && text.size > limit
      raise ArgumentError, "invalid string (not ASCII compatible)" unless text.encoding.ascii_compatible?

      text
    end
  end
end
