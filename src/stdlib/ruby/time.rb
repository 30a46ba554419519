# Reading and writing a Time as text: free form, by a format, and as mail, HTTP and XML write it.
require "date"

class Time
  module Reading
    UTC_NAMES = /\A(?:-00:00|-0000|-00|Z|UT|UTC)\z/i
    US_ZONES = %w[EST EDT CST CDT MST MDT PST PDT].zip([-5, -4, -6, -5, -7, -6, -8, -7]).to_h
    MILITARY_ZONES = "YXWVUTSRQPONZABCDEFGHIKLM".chars.zip(-12..12).to_h
    ZONES = { "UTC" => 0, "UT" => 0, "GMT" => 0, **US_ZONES, **MILITARY_ZONES }.freeze
    PARTS = %i[year mon mday hour min sec sec_fraction].freeze
    MONTH = /(#{Date::ABBR_MONTHNAMES.compact.join("|")})/i
    MAIL = /\A\s*(?:(?:#{Date::ABBR_DAYNAMES.join("|")})\s*,\s*)?(\d\d?)\s+#{MONTH}\s+(\d{2,})\s+
            (\d\d)\s*:\s*(\d\d)(?:\s*:\s*(\d\d))?\s+([-+]\d{4}|UT|GMT|[ECMP][SD]T|[A-IK-Z])/xi
    XML = /\A\s*(-?\d+)-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(\.\d+)?(Z|[-+]\d\d(?::?\d\d)?)?\s*\z/i

    class << self
      # Parts larger than any that was found come from `now`; the smaller ones are the lowest.
      def complete(time_class, fields, now, text)
        fields = with_day_of_year(fields, now) if fields[:yday] && !(fields[:mon] && fields[:mday])
        parts = fields.values_at(*PARTS)
        raise ArgumentError, "no time information in #{text.inspect}" if parts.none?

        zone = fields[:zone]
        offset = zone && time_class.zone_offset(zone, parts[0] || now&.year || Time.now.year)
        if now
          now = now.getlocal(offset) if now.respond_to?(:getlocal)
          %i[year mon day hour min sec].first(parts.index(&:itself)).each_with_index do |name, index|
            parts[index] = now.public_send(name)
          end
        end
        parts = parts.zip([1970, 1, 1, 0, 0, 0, 0]).map { |part, lowest| part || lowest }
        build(time_class, *parts.first(5), parts[5] + parts[6], zone)
      end

      def build(time_class, *parts, zone)
        offset = zone && time_class.zone_offset(zone, parts[0])
        offset ? in_zone(time_class.utc(*parts) - offset, zone, offset) : time_class.local(*parts)
      end

      # An offset that is the local one gives a local time, which knows its zone's name.
      def in_zone(time, zone, offset)
        return time.utc if zone.match?(UTC_NAMES)

        time.localtime.utc_offset == offset ? time : time.localtime(offset)
      end

      private

      def with_day_of_year(fields, now)
        year = fields[:year] || now&.year || 1970
        raise ArgumentError, "yday #{fields[:yday]} out of range" unless fields[:yday].between?(1, 366)

        date = Date.new(year, 1, 1, Date::GREGORIAN) + (fields[:yday] - 1)
        fields.merge(year: date.year, mon: date.month, mday: date.day)
      end
    end
  end
  private_constant :Reading

  class << self
    def zone_offset(zone, year = now.year)
      zone = zone.upcase
      if (match = /\A([-+])(\d\d)(?:(:?)(\d\d)(?:\3(\d\d))?)?\z/.match(zone))
        (match[2].to_i * 3600 + match[4].to_i * 60 + match[5].to_i) * (match[1] == "-" ? -1 : 1)
      elsif Reading::ZONES.key?(zone)
        Reading::ZONES[zone] * 3600
      else
        [local(year, 1, 1), local(year, 7, 1)].find { |time| time.zone&.upcase == zone }&.utc_offset
      end
    end

    def parse(text, now = self.now)
      fields = Date._parse(text, !block_given?)
      fields[:year] = yield(fields[:year]) if fields[:year] && block_given?
      Reading.complete(self, fields, now, text)
    end

    def strptime(text, format, now = self.now)
      fields = Date._strptime(text, format)
      raise ArgumentError, "invalid date or strptime format - '#{text}' '#{format}'" unless fields

      if (seconds = fields[:seconds])
        time = at(seconds + (fields[:sec_fraction] || 0) * (seconds < 0 ? -1 : 1))
        offset = fields[:zone] && zone_offset(fields[:zone], time.year)
        return offset ? Reading.in_zone(time, fields[:zone], offset) : time
      end
      fields[:year] = yield(fields[:year]) if fields[:year] && block_given?
      if fields[:cwyear] || fields[:cweek] || fields[:wnum0] || fields[:wnum1]
        date = Date.strptime(text, format, Date::GREGORIAN)
        fields.update(year: date.year, mon: date.month, mday: date.day)
      end
      Reading.complete(self, fields, now, text)
    end

    def rfc2822(text)
      match = Reading::MAIL.match(text) or raise ArgumentError, "not RFC 2822 compliant date: #{text.inspect}"
      day, month, year, *clock, zone = match.captures
      year = year.to_i + (year.size > 3 ? 0 : year.to_i < 50 ? 2000 : 1900)
      Reading.build(self, year, Date::ABBR_MONTHNAMES.index(month.capitalize), day.to_i, *clock.map(&:to_i), zone)
    end
    alias rfc822 rfc2822

    def httpdate(text)
      fields = Date._httpdate(text, limit: nil)
      raise ArgumentError, "not RFC 2616 compliant date: #{text.inspect}" if fields.empty?

      fields[:year] -= 100 if text.include?("-") && fields[:year] >= 2050
      utc(*fields.values_at(:year, :mon, :mday, :hour, :min, :sec))
    end

    def xmlschema(text)
      match = Reading::XML.match(text) or raise ArgumentError, "invalid xmlschema format: #{text.inspect}"
      *parts, second, fraction, zone = match.captures
      Reading.build(self, *parts.map(&:to_i), fraction ? "#{second}#{fraction}".to_r : second.to_i, zone)
    end
    alias iso8601 xmlschema

    private

    # Gems such as rss add parsers of their own to Time, which call these two.
    def apply_offset(*fields, offset) = (utc(*fields) - offset).to_a.first(6).reverse
    def force_zone!(time, zone, offset = zone_offset(zone)) = Reading.in_zone(time, zone, offset)
  end

  def rfc2822 = strftime(utc? ? "%a, %d %b %Y %T -0000" : "%a, %d %b %Y %T %z")
  def httpdate = getutc.strftime("%a, %d %b %Y %T GMT")
  alias rfc822 rfc2822
end
