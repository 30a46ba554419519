# Reading dates in the formats that standards define: ISO 8601, RFC 3339, XML Schema, RFC 2822, HTTP and JIS X 0301.
class Date
  module Standards
    zone = /(?<zone>z|[-+]\d+(?::?\d\d)?)/i
    strict_zone = /(?<zone>z|[-+]\d\d:\d\d)/i
    clock = /(?<hour>\d\d):(?<min>\d\d)(?::(?<sec>\d\d)(?:[,.](?<sec_fraction>\d+))?)?#{zone}?/
    packed_clock = /(?<hour>\d\d)(?<min>\d\d)(?:(?<sec>\d\d)(?:[,.](?<sec_fraction>\d+))?)?#{zone}?/
    whole_seconds = /(?<hour>\d\d):(?<min>\d\d):(?<sec>\d\d)/
    seconds = /#{whole_seconds}(?:\.(?<sec_fraction>\d+))?/
    weekday = /(?<wday>#{ABBR_DAYNAMES.join("|")})/i
    month = /(?<mon>#{ABBR_MONTHNAMES.compact.join("|")})/i
    spelled = /(?:(?<year>[-+]?\d{2,})|-)-(?:(?<mon>\d\d)(?:-(?<mday>\d\d))?|-(?<mday>\d\d)) |
               (?<year>[-+]?\d{2,})?-(?<yday>\d{3}) | (?<cwyear>\d{4}|\d\d)?-w(?<cweek>\d\d)-(?<cwday>\d) |
               -w-(?<cwday>\d)/xi
    packed = /(?:(?<year>\d{4}|\d\d)|--)(?<mon>\d\d)(?<mday>\d\d) | ---(?<mday>\d\d) |
              (?<year>\d{4}|\d\d)?(?<yday>\d{3}) | (?<cwyear>\d{4}|\d\d)w(?<cweek>\d\d)(?<cwday>\d) |
              -w(?:(?<cweek>\d\d)|-)(?<cwday>\d)/xi

    FORMS = {
      iso8601: [/#{spelled}(?:t#{clock})?/i, /#{packed}(?:t?#{packed_clock})?/i, clock, packed_clock],
      rfc3339: [/(?<year>-?\d{4})-(?<mon>\d\d)-(?<mday>\d\d)[t\s]#{seconds}#{strict_zone}/i],
      xmlschema: [/(?<year>-?\d{4,})(?:-(?<mon>\d\d)(?:-(?<mday>\d\d))?)?(?:t#{seconds})?#{strict_zone}?/i,
                  /#{seconds}#{strict_zone}?/, /--(?:(?<mon>\d\d)(?:-(?<mday>\d\d))?|-(?<mday>\d\d))#{strict_zone}?/],
      rfc2822: [/(?:#{weekday}\s*,\s+)?(?<mday>\d\d?)\s+#{month}\s+(?<year>-?\d{2,})\s+
                 (?<hour>\d\d):(?<min>\d\d)(?::(?<sec>\d\d))?\s*(?<zone>[-+]\d{4}|[a-z]+)/xi],
      httpdate: [/#{weekday}\s*,\s+(?<mday>\d\d)\s+#{month}\s+(?<year>-?\d{4})\s+#{whole_seconds}\s+(?<zone>gmt)/i,
                 /(?<wday>#{DAYNAMES.join("|")})\s*,\s+(?<mday>\d\d)\s*-\s*#{month}\s*-\s*(?<year>\d\d)\s+
                  #{whole_seconds}\s+(?<zone>gmt)/xi,
                 /#{weekday}\s+#{month}\s+(?<mday>\d\d?)\s+#{whole_seconds}\s+(?<year>\d{4})/],
      jisx0301: [/(?<era>[mtshr]?)(?<year>\d\d)\.(?<mon>\d\d)\.(?<mday>\d\d)(?:t#{clock}?)?/i]
    }.transform_values { |forms| forms.map { |form| /\A\s*#{form}\s*\z/ } }.freeze

    class << self
      def read(standard, text)
        form = FORMS[standard].find { |candidate| candidate.match?(text) }
        return standard == :jisx0301 ? read(:iso8601, text) : {} unless form

        texts = form.match(text).named_captures.compact.transform_keys(&:to_sym)
        era = texts.delete(:era)
        fields = texts.to_h { |name, part| [name, value(name, part, standard)] }
        fields[:year] = texts[:year].to_i + ERAS.fetch(era.upcase, ERAS["H"])[1] if era
        fields[:offset] = Zones.offset(fields[:zone]) if fields[:zone]
        fields
      end

      private

      def value(name, text, standard)
        case name
        when :zone then text
        when :sec_fraction then Rational(text.to_i, 10**text.size)
        when :wday then ABBR_DAYNAMES.index(text[0, 3].capitalize)
        when :mon then ABBR_MONTHNAMES.index(text.capitalize) || text.to_i
        when :year, :cwyear
          text.to_i + (text.size >= 4 ? 0 : text.to_i >= (standard == :rfc2822 ? 50 : 69) ? 1900 : 2000)
        else text.to_i
        end
      end
    end
  end
  private_constant :Standards

  class << self
    { iso8601: :iso8601, rfc3339: :rfc3339, xmlschema: :xmlschema, rfc2822: :rfc2822, rfc822: :rfc2822,
      httpdate: :httpdate, jisx0301: :jisx0301 }.each do |name, standard|
      define_method(:"_#{name}") { |text, limit: 128| text.nil? ? {} : Standards.read(standard, __text(text, limit)) }

      define_method(name) do |text = (omitted = true), start = ITALY, limit: 128|
        omitted ? jd(0) : __parsed(__send__(:"_#{name}", text, limit: limit), start)
      end
    end
  end
end
