# CSV: rows of comma-separated values, read from or written to a String or an IO.
require "forwardable"
require "stringio"

class CSV
  require "csv/native"
  private_constant :Native

  include Enumerable

  VERSION = "3.3.2".freeze

  class MalformedCSVError < RuntimeError
    attr_reader :line_number
    alias lineno line_number

    def initialize(message, line_number)
      @line_number = line_number
      super("#{message} in line #{line_number}.")
    end
  end

  class InvalidEncodingError < MalformedCSVError
    attr_reader :encoding

    def initialize(encoding, line_number)
      @encoding = encoding
      super("Invalid byte sequence in #{encoding}", line_number)
    end
  end

  DEFAULT_OPTIONS = {
    col_sep: ",", row_sep: :auto, quote_char: '"',
    # For reading.
    field_size_limit: nil, max_field_size: nil, converters: nil, unconverted_fields: nil,
    headers: false, return_headers: false, header_converters: nil, skip_blanks: false,
    skip_lines: nil, liberal_parsing: false, nil_value: nil, empty_value: "", strip: false,
    # For writing.
    write_headers: nil, quote_empty: true, force_quotes: false, write_converters: nil,
    write_nil_value: nil, write_empty_value: ""
  }.freeze
  ENCODING_OPTIONS = %i[encoding external_encoding internal_encoding].freeze
  private_constant :ENCODING_OPTIONS

  attr_reader :encoding

  def initialize(data, **options)
    raise ArgumentError, "Cannot parse nil as CSV" if data.nil?

    check_keywords(options.keys)
    @options = DEFAULT_OPTIONS.merge(options)
    @options[:max_field_size] ||= @options[:field_size_limit] - 1 if @options[:field_size_limit]
    @io = data.is_a?(String) ? open_string(data, options[:encoding]) : data
    @encoding = find_encoding(options[:internal_encoding] || options[:encoding])
    @converters = Conversions.new(Converters, @options[:converters])
    @header_converters = Conversions.new(HeaderConverters, @options[:header_converters])
    writer if @options[:write_headers]
  end

  def col_sep = @options[:col_sep].to_s.encode(@encoding)
  def row_sep = (@writer || parser).row_sep.encode(@encoding)
  def quote_char = @options[:quote_char]&.encode(@encoding)
  def max_field_size = @options[:max_field_size]
  def field_size_limit = max_field_size && max_field_size + 1
  def skip_lines = @options[:skip_lines]
  def converters = @converters.names
  def header_converters = @header_converters.names
  def unconverted_fields? = @options[:unconverted_fields]
  def return_headers? = @options[:return_headers]
  def write_headers? = @options[:write_headers]
  def skip_blanks? = @options[:skip_blanks]
  def force_quotes? = @options[:force_quotes]
  def liberal_parsing? = @options[:liberal_parsing] ? true : false
  def header_row? = reader.header_row?
  def lineno = @writer ? @writer.lineno : parser.lineno
  def line = parser.line
  def convert(name = nil, &converter) = @converters.add(name || converter)
  def header_convert(name = nil, &converter) = @header_converters.add(name || converter)

  # True while they are still to be read.
  def headers
    return @writer.headers if @writer

    reader.headers || (true if @options[:headers])
  end

  def shift = reader.shift
  alias gets shift
  alias readline shift

  def each
    return to_enum(:each) unless block_given?

    rows = reader
    while (row = rows.shift)
      yield row
    end
  end

  def read
    rows = to_a
    @options[:headers] ? Table.new(rows, headers: reader.headers) : rows
  end
  alias readlines read

  def <<(row)
    writer << row
    self
  end
  alias add_row <<
  alias puts <<

  def rewind
    @parser = @reader = nil
    @writer&.rewind
    @io.rewind
  end

  %i[binmode close close_read close_write closed? external_encoding fcntl fileno flush fsync
     internal_encoding isatty pid pos pos= reopen seek string sync sync= tell truncate
     tty?].each do |name|
    define_method(name) { |*arguments| @io.public_send(name, *arguments) }
  end

  %i[flock ioctl stat to_i].each do |name|
    define_method(name) do |*arguments|
      raise NotImplementedError unless @io.respond_to?(name)

      @io.public_send(name, *arguments)
    end
  end

  def binmode? = @io.respond_to?(:binmode?) && @io.binmode?
  def path = (@io.path if @io.respond_to?(:path))
  def to_io = @io.respond_to?(:to_io) ? @io.to_io : @io
  def eof? = parser.eof?
  alias eof eof?

  def inspect
    kind = { $stdout => "$stdout", $stdin => "$stdin", $stderr => "$stderr" }.fetch(@io, @io.class)
    names = %i[lineno col_sep row_sep quote_char skip_blanks? liberal_parsing? headers]
    settings = names.filter_map do |name|
      value = public_send(name)
      " #{name.to_s.chomp("?")}:#{value.inspect}" if value
    end
    place = " io_path:#{path.inspect}" if path
    "#<#{self.class} io_type:#{kind}#{place} encoding:#{@encoding}#{settings.join}>"
  end

  private

  def parser = @parser ||= Parser.new(@io, @encoding, @options)
  def reader = @reader ||= Reader.new(parser, @options, @converters, @header_converters)
  def writer = @writer ||= Writer.new(@io, @encoding, @options, @header_converters)

  def check_keywords(names)
    unknown = names - DEFAULT_OPTIONS.keys - ENCODING_OPTIONS
    return if unknown.empty?

    list = unknown.map(&:inspect).join(", ")
    raise ArgumentError, "unknown keyword#{"s" if unknown.size > 1}: #{list}"
  end

  def open_string(data, encoding)
    external, internal = encoding.to_s.split(":")
    data = data.encode(internal, external) if internal
    StringIO.new(data).tap { |io| io.set_encoding(internal || external) if external }
  end

  def find_encoding(wanted)
    own = @io.internal_encoding || @io.external_encoding if @io.respond_to?(:internal_encoding)
    own ||= @io.encoding if @io.respond_to?(:encoding)
    return own if own
    return Encoding.find(wanted.to_s[/[^:|]*\z/]) if wanted

    Encoding.default_internal || Encoding.default_external
  end

  class TSV < CSV
    def initialize(data, **options) = super(data, col_sep: "\t", **options)
  end
end

require "csv/conversions"
require "csv/parser"
require "csv/reader"
require "csv/writer"
require "csv/row"
require "csv/table"
require "csv/shortcuts"
