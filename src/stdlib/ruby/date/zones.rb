# Time zone names and numeric offsets, as seconds east of UTC.
class Date
  module Zones
    BY_HOURS = {
      -12 => "y idlw dateline", -11 => "x nt sst samoa", -10 => "w hst ahst hast hawaiian",
      -9 => "v akst hadt hdt yst alaskan", -8 => "u pst akdt ydt pacific", -7 => "t mst pdt mountain",
      -6 => "s cst mdt central", -5 => "r est cdt eastern", -4 => "q edt ast clt atlantic", -3.5 => "nst newfoundland",
      -3 => "p adt art brt clst greenland", -2.5 => "ndt", -2 => "o brst fnt", -1 => "n azores",
      0 => "z ut utc gmt wet greenwich", 1 => "a bst cet met mewt mez wat west fwt swt romance",
      2 => "b cest eet mest mesz sast cat wast fst egypt", 3 => "c eest msk eat bt arab russian", 3.5 => "irst iran",
      4 => "d msd gst arabian", 4.5 => "aft afghanistan", 5 => "e pkt", 5.5 => "ist india", 5.75 => "npt nepal",
      6 => "f", 6.5 => "mmt myanmar", 7 => "g ict wib", 8 => "h awst hkt sgt myt pht wita china taipei",
      9 => "i jst kst wit tokyo korea", 9.5 => "acst", 10 => "k aest pgt chst tasmania", 10.5 => "acdt",
      11 => "l aedt eadt", 12 => "m nzst nzt idle fjt fiji", 13 => "nzdt tonga"
    }.freeze
    PATTERN = /(?:gmt|utc?)?[-+]\d+(?:[,.:]\d+(?::\d+)?)?|[a-z.\s]+(?:standard|daylight)\stime\b|[a-z]+(?:\sdst)?\b/i
    NAMED = BY_HOURS.flat_map { |hours, names| names.split.map { |name| [name, (hours * 3600).to_i] } }.to_h.freeze

    class << self
      def offset(zone)
        zone = zone.downcase.split.join(" ")
        name, summer = zone.match(/\A(.*?)(?: standard time|( daylight time| dst))?\z/).captures
        return NAMED[name] + (summer ? 3600 : 0) if NAMED.key?(name)

        sign, digits = name.match(/\A(?:gmt|utc?)?([-+])(\d.*)/)&.captures
        seconds = sign && unsigned(digits)
        seconds && sign == "-" ? -seconds : seconds
      end

      # A constructor takes a zone or a fraction of a day, and ignores what is neither.
      def from_argument(value)
        seconds = String === value ? offset(value) : (value * 86_400 if Numeric === value)
        return seconds.round if seconds && seconds.abs <= 86_400

        warn("invalid offset is ignored", uplevel: 3) if $VERBOSE
        0
      end

      private

      def unsigned(text)
        if text.match?(/\A\d+[.,]\d/)
          seconds = text.tr(",", ".").to_r * 3600
          return seconds.denominator == 1 ? seconds.to_i : seconds
        end
        parts = text.include?(":") ? text.split(":") : text.rjust(text.size + text.size % 2, "0").scan(/\d\d/)
        hours, minutes, seconds = (0..2).map { |index| parts[index].to_i }
        hours * 3600 + minutes * 60 + seconds unless text.include?(":") && (hours > 23 || minutes > 59 || seconds > 59)
      end
    end
  end
  private_constant :Zones
end
