# The converters that turn the text of fields and headers into other objects.
require "date"
require "time"

class CSV
  FieldInfo = Struct.new(:index, :line, :header, :quoted?)
  ConverterEncoding = Encoding::UTF_8
  spelled = /(?:\w+,?\s+)?\w+\s+\d\d?/
  DateMatcher = /\A(?:#{spelled},?\s+\d{2,4}|\d{4}-\d\d-\d\d)\z/
  DateTimeMatcher = /\A(?:#{spelled}\s+\d\d?:\d\d?:\d\d?,?\s+\d{2,4} |
                     \d{4}-\d\d-\d\d
                     (?:[T\s]\d\d:\d\d(?::\d\d(?:\.\d+)?(?:[-+]\d\d(?::\d\d)?|Z)?)?)?)\z/x

  # A converter that gives the block the field as UTF-8. A field that the block refuses, by
  # nil or by an error, stays as it is.
  lenient = lambda do |&convert|
    lambda do |field|
      next field unless field.is_a?(String)

      convert.call(field.ascii_only? ? field : field.encode(ConverterEncoding)) || field
    rescue ArgumentError, EncodingError
      field
    end
  end

  Converters = {
    integer: lenient.call { |text| Integer(text, exception: false) },
    float: lenient.call { |text| Float(text, exception: false) },
    numeric: %i[integer float],
    date: lenient.call { |text| Date.parse(text) if DateMatcher.match?(text) },
    date_time: lenient.call { |text| DateTime.parse(text) if DateTimeMatcher.match?(text) },
    time: lenient.call { |text| Time.parse(text) if DateTimeMatcher.match?(text) },
    all: %i[date_time numeric]
  }

  HeaderConverters = {
    downcase: ->(header) { header.encode(ConverterEncoding).downcase },
    symbol: lambda do |header|
      header.encode(ConverterEncoding).downcase.gsub(/[^\s\w]/, "").split.join("_").to_sym
    end,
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
      when Symbol then add(named(converter))
      else @converters << converter
      end
    end

    def empty? = @converters.empty?
    def names = @converters.map { |converter| @named.key(converter) || converter }

    def apply(fields, lineno, headers = nil, quoted = nil, skip_nil: false)
      index = -1
      fields.map do |field|
        index += 1
        next if skip_nil && field.nil?

        @converters.each do |converter|
          if converter.arity == 1
            field = converter.call(field)
          else
            info = FieldInfo.new(index, lineno, headers&.at(index), quoted&.at(index) || false)
            field = converter.call(field, info)
          end
          break unless field.is_a?(String)
        end
        field
      end
    end

    # Gives the converted headers and their names as given, for the option `headers:`, if that is
    # an Array or a line of text.
    def given_headers(options)
      names = options[:headers]
      if names.is_a?(String)
        parser = Parser.new(StringIO.new(names), names.encoding,
                            { row_sep: :auto, **options.slice(:col_sep, :quote_char) })
        names = parser.shift
      end
      [apply(names, 0, nil, parser&.quoted, skip_nil: true), names] if names.is_a?(Array)
    end

    private

    def named(name)
      @named.fetch(name) { raise ArgumentError, "unknown converter: #{name.inspect}" }
    end
  end
  private_constant :Conversions
end
