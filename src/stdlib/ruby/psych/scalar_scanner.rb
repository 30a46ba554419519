# What a plain scalar means: nil, a boolean, a number, a time, a date, a symbol, or just text.
module Psych
  class ScalarScanner
    WORDS = { "" => nil, "~" => nil, "null" => nil, "yes" => true, "true" => true, "on" => true, "no" => false,
              "false" => false, "off" => false, ".inf" => Float::INFINITY, "+.inf" => Float::INFINITY,
              "-.inf" => -Float::INFINITY, ".nan" => Float::NAN }.freeze
    TIME = /\A(-?\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|\s+)(\d\d?):(\d\d):(\d\d(?:\.\d*)?)\s*(?:(Z)|([-+])(\d\d?):?(\d\d)?)?\z/
    DATE = /\A\d{4}-(?:1[012]|0?\d)-(?:[12]\d|3[01]|0?\d)\z/
    SEXAGESIMAL = /\A[-+]?\d[\d_]*(?::[0-5]?\d){1,2}(\.[\d_]*)?\z/
    FLOAT = /\A[-+]?(?:\d[\d_,]*\.\d*|\.\d+)(?:[eE][-+]\d+)?\z/
    INTEGER = /\A[-+]?(?:0b[_,]*[01][01_,]*|0[_,]*[0-7][0-7_,]*|0|[1-9](?:[_,]?\d)*|0x[_,]*\h[\h_,]*)\z/

    attr_reader :class_loader

    def initialize(class_loader, strict_integer: false)
      @class_loader = class_loader
      @strict_integer = strict_integer
    end

    def tokenize(text)
      return WORDS[text.downcase] if text.bytesize <= 5 && WORDS.key?(text.downcase)
      return text unless text.start_with?(/[-+.:\d]/) && !text.include?("\n")

      case text
      when INTEGER then @strict_integer && text.include?(",") ? text : Integer(text.delete(",_"))
      when FLOAT then text.delete(",_").sub(/\.(?!\d)/, "").to_f
      when /\A:(["'])(.*)\1\z/ then class_loader.symbolize($2)
      when /\A:./ then class_loader.symbolize(text[1..])
      when SEXAGESIMAL then sexagesimal(text, $1 ? :to_f : :to_i)
      when TIME then parse_time(text)
      when DATE then class_loader.load("Date").new(*text.split("-").map(&:to_i), Date::GREGORIAN)
      else text
      end
    rescue ArgumentError
      text
    end

    def parse_time(text)
      *fields, seconds, utc, sign, hours, minutes = TIME.match(text).captures
      time = class_loader.load("Time").utc(*fields.map(&:to_i), seconds.to_r)
      return utc ? time : time.getlocal unless sign

      offset = (hours.to_i * 3600 + minutes.to_i * 60) * (sign == "-" ? -1 : 1)
      (time - offset).getlocal(offset)
    end

    private

    # The first field counts as hours, however many follow.
    def sexagesimal(text, conversion) = text.split(":").zip([3600, 60, 1]).sum { _1.public_send(conversion) * _2 }
  end
end
