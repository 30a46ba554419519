# The converters that turn the text of fields and headers into other objects.
require "date"
require "time"

class CSV
  FieldInfo = Struct.new(:index, :line, :header, :quoted?)
  ConverterEncoding = Encoding::UTF_8
  spelled = /(?:\w+,?\s+)?\w+\s+\d\d?/
  DateMatcher = /\A(?:#{spelled},?\s+\d{2,4}|\d{4}-\d\d-\d\d)\z/
  DateTimeMatcher = /\A(?:#{spelled}\s+\d\d?:\d\d?:\d\d?,?\s+\d{2,4} |
                     \d{4}-\d\d-\d\d(?:[T\s]\d\d:\d\d(?::\d\d(?:\.\d+)?(?:[-+]\d\d(?::\d\d)?|Z)?)?)?)\z/x

  moment = lambda do |type, pattern|
    lambda do |field|
      pattern.match?(field) ? type.parse(field) : field
    rescue ArgumentError, EncodingError
      field
    end
  end

  Converters = {
    integer: ->(field) { Integer(field, exception: false) || field },
    float: ->(field) { Float(field, exception: false) || field },
    numeric: %i[integer float],
    date: moment[Date, DateMatcher],
    date_time: moment[DateTime, DateTimeMatcher],
    time: moment[Time, DateTimeMatcher],
    all: %i[date_time numeric]
  }

  HeaderConverters = {
    downcase: ->(header) { header.encode(ConverterEncoding).downcase },
    symbol: ->(header) { header.encode(ConverterEncoding).downcase.gsub(/[^\s\w]/, "").split.join("_").to_sym },
    symbol_raw: ->(header) { header.encode(ConverterEncoding).to_sym }
  }

  # A list of converters. A field goes through them in turn until it is no longer a String.
  class Conversions
    def initialize(named, wanted)
      @named = named
      @converters = []
      add(wanted) if wanted
    end

    def add(converter)
      case converter
      when Array then converter.each { |each| add(each) }
      when Symbol then add(@named.fetch(converter) { raise ArgumentError, "unknown converter: #{converter.inspect}" })
      else @converters << converter
      end
    end

    def empty? = @converters.empty?
    def names = @converters.map { |converter| @named.key(converter) || converter }

    # Readers leave nil alone; a writer's converters see it too.
    def apply(fields, lineno, headers = nil, quoted = nil, skip_nil: true)
      index = -1
      fields.map do |field|
        index += 1
        next if skip_nil && field.nil?

        @converters.each do |converter|
          info = FieldInfo.new(index, lineno, headers&.at(index), quoted&.at(index) || false) if converter.arity != 1
          field = info ? converter.call(field, info) : converter.call(field)
          break unless field.is_a?(String)
        end
        field
      end
    end
  end
  private_constant :Conversions
end
