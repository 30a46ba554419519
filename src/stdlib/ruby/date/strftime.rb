# Writing a Date as text.
class Date
  # Directives that stand for several others.
  COMPOSITES = { "c" => "%a %b %e %H:%M:%S %Y", "D" => "%m/%d/%y", "x" => "%m/%d/%y", "F" => "%Y-%m-%d",
                 "R" => "%H:%M", "r" => "%I:%M:%S %p", "T" => "%H:%M:%S", "X" => "%H:%M:%S", "v" => "%e-%^b-%Y",
                 "+" => "%a %b %e %H:%M:%S %Z %Y" }.freeze
  ERAS = { "R" => [2_458_605, 2018], "H" => [2_447_535, 1988], "S" => [2_424_875, 1925], "T" => [2_419_614, 1911],
           "M" => [2_405_160, 1867] }.freeze
  # A format of directives that mean the same to Time, which writes them much sooner.
  ORDINARY = /\A(?:[^%]|%-?[aAbBdeHIjlmMpSuwyY]|%[DFRT%])*\z/
  private_constant :COMPOSITES, :ERAS, :ORDINARY

  def strftime(format = "%Y-%m-%d".encode(Encoding::US_ASCII))
    text = String.try_convert(format) or raise TypeError, "no implicit conversion of #{format.class} into String"
    unless text.encoding.ascii_compatible?
      raise ArgumentError, "invalid format (should have ASCII compatible encoding)"
    end

    __format(text.valid_encoding? ? text : text.b).force_encoding(text.encoding)
  end

  def to_s
    format(@__year < 0 ? "%05d-%02d-%02d" : "%04d-%02d-%02d", @__year, @__month, @__day)
      .force_encoding(Encoding::US_ASCII)
  end

  def iso8601 = __ascii("%Y-%m-%d")
  def rfc3339 = __ascii("%Y-%m-%dT%H:%M:%S%:z")
  def rfc2822 = __ascii("%a, %-d %b %Y %T %z")
  def httpdate = DateTime.allocate.__set(@__jd, @__time, @__offset, @__start).new_offset.__ascii("%a, %d %b %Y %T GMT")
  def asctime = __ascii("%c")
  alias xmlschema iso8601
  alias rfc822 rfc2822
  alias ctime asctime

  def jisx0301
    letter, (_, year_zero) = ERAS.find { |_, (first_day, _)| @__jd >= first_day }
    __ascii(letter ? format("%s%02d.%%m.%%d", letter, @__year - year_zero) : "%F")
  end

  protected

  def __ascii(format) = __format(format).force_encoding(Encoding::US_ASCII)

  private

  def __format(format)
    if @__year.between?(1800, 9999) && @__jd > @__start + 366 && format.match?(ORDINARY)
      return Time.utc(@__year, @__month, @__day, hour, min, sec).strftime(format)
    end

    format.gsub(/%([-_0^#]*)(\d*)(:{1,3}(?=z)|E(?=[cCxXyY])|O(?=[deHkIlmMSuUVwWy]))?(.)/m) do |source|
      flags, width, modifier, letter = $~.captures
      width = width.empty? ? nil : width.to_i
      raise Errno::ERANGE, format if width && width > format.size * 8192

      __directive(letter, flags, width, modifier) || source
    end
  end

  def __directive(letter, flags, width, modifier)
    number, digits, pad = __number(letter)
    return __padded(number, flags, width || digits, pad || "0") if number
    return __offset_text(flags, width, modifier.to_s.size) if letter == "z"
    return __fraction(width || (letter == "L" ? 3 : 9)) if letter == "L" || letter == "N"

    text = __word(letter) or return
    text = text.upcase if flags.include?("^") || (flags.include?("#") && "aAbBhP".include?(letter))
    text = text.downcase if flags.include?("#") && "pZ".include?(letter)
    width && !flags.include?("-") ? text.rjust(width, flags.delete("^0_")[-1] == "0" ? "0" : " ") : text
  end

  def __number(letter)
    case letter
    when "Y" then [@__year, @__year < 0 ? 5 : 4]
    when "m" then [@__month, 2]
    when "d" then [@__day, 2]
    when "e" then [@__day, 2, " "]
    when "H" then [hour, 2]
    when "k" then [hour, 2, " "]
    when "I" then [(hour - 1) % 12 + 1, 2]
    when "l" then [(hour - 1) % 12 + 1, 2, " "]
    when "M" then [min, 2]
    when "S" then [sec, 2]
    when "y" then [@__year % 100, 2]
    when "C" then [@__year / 100, 2]
    when "j" then [yday, 3]
    when "G" then [cwyear, cwyear < 0 ? 5 : 4]
    when "g" then [cwyear % 100, 2]
    when "V" then [cweek, 2]
    when "u" then [cwday, 1]
    when "w" then [wday, 1]
    when "U" then [(yday + 6 - wday) / 7, 2]
    when "W" then [(yday + 7 - cwday) / 7, 2]
    when "s" then [(__instant - UNIX_EPOCH * DAY).div(SECOND), 1]
    when "Q" then [(__instant - UNIX_EPOCH * DAY).div(1_000_000), 1]
    end
  end

  def __word(letter)
    case letter
    when "A" then DAYNAMES[wday]
    when "a" then ABBR_DAYNAMES[wday]
    when "B" then MONTHNAMES[@__month]
    when "b", "h" then ABBR_MONTHNAMES[@__month]
    when "p" then hour < 12 ? "AM" : "PM"
    when "P" then hour < 12 ? "am" : "pm"
    when "Z" then __offset_text("", nil, 1)
    when "n" then "\n"
    when "t" then "\t"
    when "%" then "%"
    else COMPOSITES[letter] && __format(COMPOSITES[letter])
    end
  end

  def __padded(number, flags, width, pad)
    return number.to_s if flags.include?("-")

    pad = flags.delete("^0_")[-1] || pad unless flags.empty?
    return number.to_s.rjust(width) unless pad == "0"

    number < 0 ? "-#{number.abs.to_s.rjust(width - 1, "0")}" : number.to_s.rjust(width, "0")
  end

  def __fraction(digits) = (@__time % SECOND * 10**digits).div(SECOND).to_s.rjust(digits, "0")

  def __offset_text(flags, width, colons)
    hours, minutes, seconds = @__offset.abs / 3600, @__offset.abs / 60 % 60, @__offset.abs % 60
    colons = seconds != 0 ? 2 : minutes != 0 ? 1 : 3 if colons == 3
    tail = [format("%02d", minutes), format(":%02d", minutes), format(":%02d:%02d", minutes, seconds), ""][colons]
    sign = @__offset < 0 ? "-" : "+"
    digits = [(width || 0) - tail.size - 1, flags.include?("-") ? 1 : 2].max
    return "#{sign}#{hours}".rjust(digits + 1) + tail if flags.delete("^0_")[-1] == "_"

    "#{sign}#{hours.to_s.rjust(digits, "0")}#{tail}"
  end
end
