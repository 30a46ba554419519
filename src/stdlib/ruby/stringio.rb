# StringIO: a String read and written like a file. This file opens, closes and positions it.
class StringIO
  include Enumerable

  VERSION = "3.1.2"
  MAX_LENGTH = 2**63 - 1
  SEEK_SET = 0
  SEEK_CUR = 1
  SEEK_END = 2

  # What `__mode` gives for the commonest modes.
  PLAIN_MODES = {
    "r" => [true, false, false, false], "w" => [false, true, false, true],
    "r+" => [true, true, false, false], "w+" => [true, true, false, true]
  }.freeze
  private_constant :PLAIN_MODES

  # What copies of a StringIO share, as duplicated file descriptors do. `position` counts bytes.
  class Stream
    attr_accessor :string, :position, :lineno, :encoding, :readable, :writable, :append
  end
  private_constant :Stream

  def self.open(*arguments, **options)
    io = new(*arguments, **options)
    return io unless block_given?

    begin
      yield io
    ensure
      io.__send__(:__release)
    end
  end

  def initialize_copy(other)
    unless StringIO === other
      type = other.class
      other = other.to_strio if other.respond_to?(:to_strio)
      raise TypeError, "can't convert #{type} into StringIO" unless StringIO === other
    end
    @__stream = other.__stream
    @__readable = !other.closed_read?
    @__writable = !other.closed_write?
    self
  end

  def reopen(*arguments, **options)
    __check_frozen
    if arguments.empty?
      @__readable = @__writable = true
    elsif arguments.size == 1 && !(String === arguments[0])
      return initialize_copy(arguments[0])
    else
      StringIO.instance_method(:initialize).bind_call(self, *arguments, **options)
    end
    rewind
    self
  end

  def string = @__stream.string

  def string=(string)
    __check_frozen
    stream = @__stream
    stream.string = string.nil? ? nil : __string(string)
    stream.readable = true
    stream.writable = !stream.string.frozen?
    stream.append = false
    rewind
  end

  def size = @__stream.string&.bytesize || 0
  def pos = @__stream.position
  def lineno = @__stream.lineno
  alias length size
  alias tell pos

  def lineno=(number)
    @__stream.lineno = __integer(number)
  end

  def rewind
    @__stream.position = @__stream.lineno = 0
  end

  def close
    @__readable = @__writable = false
    nil
  end

  def close_read
    raise IOError, "closing non-duplex IO for reading" unless @__stream.readable

    @__readable = false
    nil
  end

  def close_write
    raise IOError, "closing non-duplex IO for writing" unless @__stream.writable

    @__writable = false
    nil
  end

  def closed? = !@__readable && !@__writable
  def closed_read? = !@__readable
  def closed_write? = !@__writable

  def external_encoding = @__stream.encoding || @__stream.string&.encoding
  def internal_encoding = nil

  def set_encoding(external, _internal = nil, **)
    external = external[/[^:]*/] if String === external
    encoding = external.nil? ? Encoding.default_external : Encoding.find(external)
    @__stream.encoding = encoding
    string.force_encoding(encoding) if @__writable && !string.frozen?
    self
  end

  def binmode = set_encoding(Encoding::BINARY)

  BYTE_ORDER_MARKS = {
    "\xEF\xBB\xBF" => "UTF-8",
    "\xFF\xFE\0\0" => "UTF-32LE",
    "\xFF\xFE" => "UTF-16LE",
    "\xFE\xFF" => "UTF-16BE",
    "\0\0\xFE\xFF" => "UTF-32BE"
  }.transform_keys(&:b).freeze
  private_constant :BYTE_ORDER_MARKS

  def set_encoding_by_bom
    __check_frozen
    return unless @__readable && string

    start = string.byteslice(0, 4).b
    mark, name = BYTE_ORDER_MARKS.find { |bytes, _| start.start_with?(bytes) }
    return unless mark

    @__stream.position = mark.bytesize
    @__stream.encoding = Encoding.find(name)
  end

  def flush = self
  def fsync = 0
  def sync = true
  def tty? = false
  def pid = nil
  def fileno = nil

  def fcntl(*)
    raise(NotImplementedError, "fcntl() function is unimplemented on this machine")
  end

  def inspect = Kernel.instance_method(:to_s).bind_call(self)
  def pretty_print(printer) = printer.text(inspect)
  alias isatty tty?

  # Nothing is buffered, so there is nothing to switch.
  def sync=(_enabled); end

  protected

  def __stream = @__stream

  private

  def marshal_dump
    raise(TypeError, "no _dump_data is defined for class #{self.class}")
  end

  # `initialize`, with a mode, options or a string that needs converting.
  def __open(string = String.new(encoding: Encoding.default_external), mode = nil, **options)
    string = __string(string) unless string.nil?
    readable, writable, append, truncate, encoding = __mode(mode, options)
    if readable.nil?
      readable = true
      writable = !string&.frozen?
    end
    raise Errno::EACCES if writable && string&.frozen?

    string&.clear if truncate
    stream = (@__stream ||= Stream.new)
    stream.string = string
    stream.position = stream.lineno = 0
    stream.encoding = encoding
    stream.append = append
    @__readable = stream.readable = readable
    @__writable = stream.writable = writable
    string.force_encoding(encoding) if encoding && truncate && string
    return self unless encoding

    spellings = [mode, *options.values_at(:mode, :encoding, :external_encoding)].grep(String)
    set_encoding_by_bom if spellings.any?(/bom\|/i)
    self
  end

  def __check_frozen
    return unless frozen?

    raise FrozenError.new("can't modify frozen #{self.class}: #{inspect}", receiver: self)
  end

  def __release
    close
    @__stream.string = nil
  end

  def __string(value) = String.try_convert(value) || __not_convertible(value, "String")

  def __integer(value)
    return value if Integer === value && value.bit_length < 64
    raise TypeError, "no implicit conversion from nil to integer" if value.nil?

    number = Integer.try_convert(value) || __not_convertible(value, "Integer")
    number.bit_length < 64 ? number : raise(RangeError, "bignum too big to convert into 'long'")
  end

  def __not_convertible(value, target)
    name = [nil, true, false].include?(value) ? value.inspect : value.class
    raise TypeError, "no implicit conversion of #{name} into #{target}"
  end

  # Gives readable, writable, append, truncate and the encoding. With no mode the first two are nil.
  def __mode(mode, options)
    return if mode.nil? && options.empty?
    return PLAIN_MODES[mode] if options.empty? && String === mode && PLAIN_MODES.key?(mode)
    raise ArgumentError, "mode specified twice" if mode && options[:mode]

    mode ||= options[:mode]
    flags = Integer.try_convert(mode) unless mode.nil? || String === mode
    letters, name = __string(mode).split(":") unless mode.nil? || flags
    if mode && !flags && !letters&.match?(/\A(?!.*b.*t|.*t.*b)(?:[ra][+bt]*|w[+btx]*)\z/)
      raise ArgumentError, "invalid access mode #{mode}"
    end

    encoding = __mode_encoding(letters.to_s, name, options)
    if flags
      access = flags & 3
      [access != IO::WRONLY, access != IO::RDONLY,
       flags.anybits?(IO::APPEND), flags.anybits?(IO::TRUNC), encoding]
    elsif letters
      both = letters.include?("+")
      kind = letters[0]
      [both || kind == "r", both || kind != "r", kind == "a", kind == "w", encoding]
    else
      [nil, nil, false, false, encoding]
    end
  end

  def __mode_encoding(letters, name, options)
    binary = letters.include?("b")
    text = letters.include?("t")
    raise ArgumentError, "binmode specified twice" if binary && !options[:binmode].nil?
    raise ArgumentError, "textmode specified twice" if text && !options[:textmode].nil?
    if (binary && !options[:textmode].nil?) || (text && !options[:binmode].nil?) ||
       (options[:binmode] && options[:textmode])
      raise ArgumentError, "both textmode and binmode specified"
    end

    option = options[:external_encoding] || options[:encoding]
    if name && (option || options[:internal_encoding])
      raise ArgumentError, "encoding specified twice"
    end

    name ||= option
    return Encoding.find(String === name ? name[/\A(?:bom\|)?([^:]*)/i, 1] : name) if name

    Encoding::BINARY if binary || options[:binmode]
  end
end

require "stringio/reading"
require "stringio/writing"
require "stringio/console" if IO.method_defined?(:getch)
