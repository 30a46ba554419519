# The gzip format (RFC 1952) around a raw deflate stream: what both directions share, and writing.
module Zlib
  class GzipFile
    class Error < Zlib::Error
      attr_reader :input

      def inspect = input ? "#{super.chop}, input=#{input.inspect}>" : super
    end

    %i[NoFooter CRCError LengthError].each { |name| const_set(name, Class.new(Error)) }

    MAGIC = "\x1f\x8b".b.freeze
    DEFLATED = 8
    HAS_CRC, HAS_EXTRA, HAS_NAME, HAS_COMMENT, IS_ENCRYPTED, RESERVED = 2, 4, 8, 16, 32, 192
    private_constant :MAGIC, :DEFLATED, :HAS_CRC, :HAS_EXTRA, :HAS_NAME, :HAS_COMMENT,
                     :IS_ENCRYPTED, :RESERVED

    def inspect = Kernel.instance_method(:to_s).bind_call(self)

    def self.wrap(*arguments, **options)
      file = new(*arguments, **options)
      return file unless block_given?

      begin
        yield file
      ensure
        file.close unless file.closed?
      end
    end

    def self.open_file(path, mode, *arguments, **options, &block)
      io = File.open(path, mode)
      begin
        wrap(io, *arguments, **options, &block)
      rescue Zlib::Error
        io.close
        raise
      end
    end
    private_class_method :open_file

    def to_io = stream && @io
    def crc = stream && @crc
    def level = stream && @level
    def os_code = stream && @os_code
    def mtime = stream && Time.at(@mtime || 0)
    def orig_name = stream && @orig_name&.dup
    def comment = stream && @comment&.dup
    def sync = stream && @sync
    def closed? = @stream.nil?
    def external_encoding = @external

    def sync=(flag)
      @sync = stream && !!flag
    end

    def finish
      stream
      begin
        conclude
      ensure
        @stream.close
        @stream = nil
      end
      @io
    end

    def close
      io = finish
      io.close if io.respond_to?(:close)
      io
    end

    private

    def stream = @stream || raise(Error, "closed gzip stream")

    def start(io, stream, options)
      @io, @stream, @crc, @size, @sync = io, stream, 0, 0, false
      external, internal = options[:encoding].to_s.split(":")
      @external = Encoding.find(options[:external_encoding] || external || "external")
      @internal = options[:internal_encoding] || internal
      @conversion = options.except(:encoding, :external_encoding, :internal_encoding)
      define_singleton_method(:path) { io.path } if io.respond_to?(:path)
    end

    def account_for(data)
      @crc = Zlib.crc32(data, @crc)
      @size += data.bytesize
    end
  end

  class GzipWriter < GzipFile
    def self.open(path, level = nil, strategy = nil, &block)
      open_file(path, "wb", level, strategy, &block)
    end

    def initialize(io, level = nil, strategy = nil, **options)
      start(io, Deflate.new(level, -MAX_WBITS, DEF_MEM_LEVEL, strategy), options)
      @level, @os_code = level || DEFAULT_COMPRESSION, OS_CODE
    end

    def mtime=(time)
      check_no_header
      @mtime = Integer(time)
    end

    def orig_name=(name)
      @orig_name = header_text(name)
    end

    def comment=(text)
      @comment = header_text(text)
    end

    def pos = stream && @size
    alias tell pos
    alias total_in pos

    def total_out = stream.total_out

    def write(*values)
      values.sum do |value|
        data = value.is_a?(String) ? value : "#{value}"
        data = data.encode(@external, **@conversion) if @internal && @external != Encoding::BINARY
        compressed = stream.deflate(data, @sync ? SYNC_FLUSH : NO_FLUSH)
        account_for(data)
        emit(compressed)
        data.bytesize
      end
    end

    def <<(value)
      write(value)
      self
    end

    def putc(character)
      write(character.is_a?(String) ? character[0] : (Integer(character) & 0xff).chr)
      character
    end

    def print(*values) = through_text { _1.print(*values) }
    def puts(*values) = through_text { _1.puts(*values) }
    def printf(*values) = through_text { _1.printf(*values) }

    def flush(mode = SYNC_FLUSH)
      emit(stream.flush(mode))
      @io.flush if @io.respond_to?(:flush)
      self
    end

    private

    def through_text
      text = StringIO.new(@internal ? String.new(encoding: @internal) : "".b)
      yield text
      write(text.string)
      nil
    end

    def check_no_header
      raise GzipFile::Error, "header is already written" if stream && @started
    end

    def header_text(text)
      check_no_header
      text = Engine.string(text)
      text.byteslice(0, text.b.index("\0") || text.bytesize)
    end

    def header
      @mtime ||= Time.now.to_i
      flags = (@orig_name ? HAS_NAME : 0) | (@comment ? HAS_COMMENT : 0)
      fixed = [MAGIC, DEFLATED, flags, @mtime, LEVEL_CODES.fetch(@level, 0), @os_code]
      fixed.pack("a2CCVCC") + [@orig_name, @comment].compact.map { [_1].pack("Z*") }.join
    end

    def emit(bytes)
      bytes = header << bytes unless @started
      @started = true
      return if bytes.empty?

      @io.write(bytes)
      @io.flush if @sync && @io.respond_to?(:flush)
    end

    def conclude = emit(stream.finish << [@crc, @size].pack("VV"))
  end
end
