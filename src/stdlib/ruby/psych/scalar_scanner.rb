# The value of an unquoted scalar. Rust reads the text; this makes the objects that need permission.
require "psych"

module Psych
  class ScalarScanner
    attr_reader :class_loader

    def initialize(class_loader, strict_integer: false)
      @class_loader = class_loader
      @strict_integer = strict_integer
    end

    def strict_integer? = @strict_integer

    def tokenize(text)
      value = Native.resolve(text, @strict_integer)
      return value unless value.is_a?(Array)

      kind, *fields = value
      return class_loader.symbolize(fields.first) if kind == :symbol

      begin
        kind == :date ? date_of(fields) : parse_time(text)
      rescue ArgumentError
        text
      end
    end

    def parse_int(text) = Integer(text.delete(",_"))

    def parse_time(text)
      time_class = class_loader.load("Time")
      kind, *fields, second, fraction, zone = Native.resolve(text, false)
      raise ArgumentError, "invalid timestamp: #{text.inspect}" unless kind == :time

      moment = time_class.utc(*fields, second + Rational(fraction.to_i, 10**fraction.size))
      case zone
      when "Z" then moment
      when nil then moment.localtime
      else (moment - zone).localtime(zone)
      end
    end

    private

    def date_of(fields)
      date_class = class_loader.date
      date_class.new(*fields, date_class::GREGORIAN)
    end
  end

  Shortcut.watch(ScalarScanner)
end
