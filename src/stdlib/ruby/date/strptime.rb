# Reading a date from text by a format.
class Date
  class FormatReader
    # For each numeric directive: the field, the most digits and the values allowed.
    NUMBERS = {
      "d" => [:mday, 2, 1..31], "e" => [:mday, 2, 1..31], "H" => [:hour, 2, 0..24], "k" => [:hour, 2, 0..24],
      "I" => [:hour, 2, 1..12], "l" => [:hour, 2, 1..12], "j" => [:yday, 3, 1..366], "M" => [:min, 2, 0..59],
      "m" => [:mon, 2, 1..12], "S" => [:sec, 2, 0..60], "U" => [:wnum0, 2, 0..53], "W" => [:wnum1, 2, 0..53],
      "u" => [:cwday, 1, 1..7], "V" => [:cweek, 2, 1..53], "w" => [:wday, 1, 0..6], "y" => [:year, 2, 0..99],
      "g" => [:cwyear, 2, 0..99]
    }.freeze
    DIGITS = { 1 => /\A\d/, 2 => /\A\d\d?/, 3 => /\A\d{1,3}/ }.freeze
    DAY_NAME = /\A(?:#{(DAYNAMES + ABBR_DAYNAMES).join("|")})/i
    MONTH_NAME = /\A(?:#{(MONTHNAMES + ABBR_MONTHNAMES).compact.join("|")})/i
    ZONE = /\A#{Zones::PATTERN}/
    TOKEN = /%(?:E(?=[cCxXyY])|O(?=[deHImMSuUVwWy])|:{1,3}(?=z))?.|./m
    NUMERIC = /\A(?:\d|%[EO]?[CDdeFGgHIjkLlMmNQRrSsTUuVvWwXxYy])/

    # For each token of a format: the token, a directive's letter, and whether a number comes straight after it.
    STEPS = Hash.new do |known, format|
      known.clear if known.size > 100
      tokens = format.scan(TOKEN)
      known[format] = tokens.zip(tokens.drop(1)).map do |token, following|
        [token, (token[-1] if token.size > 1), following&.match?(NUMERIC)]
      end
    end

    def initialize(text)
      @rest = text
      @fields = {}
    end

    def read(format)
      return unless follow(format)

      @fields[:leftover] = @rest unless @rest.empty?
      %i[year cwyear].each { |name| @fields[name] += @century * 100 if @fields[name] } if @century
      @fields[:hour] = @fields[:hour] % 12 + @half_day if @half_day && @fields[:hour]
      @fields
    end

    private

    def follow(format)
      STEPS[format].all? do |token, letter, crowded|
        next directive(letter, crowded, token) if letter

        token.match?(/\s/) ? take(/\A\s*/) : literal(token)
      end
    end

    # A number of unlimited length keeps to its usual one when it is `crowded` by another straight after it.
    def directive(letter, crowded, token)
      return number(letter) if NUMBERS.key?(letter)
      return follow(COMPOSITES[letter].delete("^")) if COMPOSITES.key?(letter)

      case letter
      when "Y", "G"
        take(crowded ? /\A[-+]?\d{1,4}/ : /\A[-+]?\d+/) do |text|
          @century = nil
          @fields[letter == "Y" ? :year : :cwyear] = text.to_i
        end
      when "C" then take(crowded ? /\A[-+]?\d\d?/ : /\A[-+]?\d+/) { |text| @century = text.to_i }
      when "A", "a" then take(DAY_NAME) { |name| @fields[:wday] = ABBR_DAYNAMES.index(name[0, 3].capitalize) }
      when "B", "b", "h" then take(MONTH_NAME) { |name| @fields[:mon] = ABBR_MONTHNAMES.index(name[0, 3].capitalize) }
      when "L", "N"
        pattern = !crowded ? /\A\d+/ : letter == "L" ? /\A\d{1,3}/ : /\A\d{1,9}/
        take(pattern) { |text| @fields[:sec_fraction] = Rational(text.to_i, 10**text.size) }
      when "P", "p" then take(/\A[ap](?:m|\.m\.)/i) { |text| @half_day = text.start_with?("a", "A") ? 0 : 12 }
      when "s" then take(/\A-?\d+/) { |text| @fields[:seconds] = text.to_i }
      when "Q" then take(/\A-?\d+/) { |text| @fields[:seconds] = Rational(text.to_i, 1000) }
      when "Z", "z" then take(ZONE) { |zone| @fields.update(zone: zone, offset: Zones.offset(zone)) }
      when "n", "t" then take(/\A\s*/)
      when "%" then literal("%")
      else literal(token)
      end
    end

    def number(letter)
      name, digits, allowed = NUMBERS[letter]
      value = (take(DIGITS[digits]) || (take(/\A \d/) if "deHkIlUW".include?(letter)))&.to_i
      return unless allowed.cover?(value)

      @century ||= value >= 69 ? 19 : 20 if letter == "y" || letter == "g"
      @fields[name] = value
    end

    def literal(text) = @rest.start_with?(text) && (@rest = @rest[text.size..])

    def take(pattern)
      text = @rest[pattern] or return
      @rest = @rest[text.size..]
      yield text if block_given?
      text
    end
  end
  private_constant :FormatReader

  def self._strptime(text, format = "%F") = FormatReader.new(__text(text, nil)).read(__text(format, nil))
  def self.strptime(text = "-4712-01-01", format = "%F", start = ITALY) = __parsed(_strptime(text, format), start)
end
