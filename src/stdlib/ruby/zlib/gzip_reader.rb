# Reading gzip. `@buffer` holds inflated bytes, of which those before `@start` have been read.
module Zlib
  class GzipReader < GzipFile
    include Enumerable

    READ_SIZE = 2048
    private_constant :READ_SIZE

    def self.open(path, **options, &block) = open_file(path, "rb", **options, &block)

    # Reads every member of a file that is several gzip files in a row.
    def self.zcat(io, options = {}, **keywords, &block)
      whole = nil
      loop do
        reader = new(io, **options, **keywords)
        block ? reader.each(&block) : whole = whole ? whole << reader.read : reader.read
        rest = reader.unused
        reader.finish
        io.pos -= rest.bytesize if rest
        return whole if io.eof?
      end
    end

    def initialize(io, options = {}, **keywords)
      start(io, Inflate.new(-MAX_WBITS), options.merge(keywords))
      @fetched = 0
      restart
    end

    def lineno = stream && @lineno

    def lineno=(number)
      @lineno = stream && Integer(number)
    end

    def pos = stream && @size - buffered
    alias tell pos
    alias total_out pos

    def total_in = stream.total_in

    def eof? = !fill_to(1)
    alias eof eof?

    def unused
      return unless stream.finished? && buffered.zero?

      check_footer
      @raw.dup unless @raw.empty?
    end

    def rewind
      stream.reset
      @io.seek(-@fetched, IO::SEEK_CUR)
      @fetched = @crc = @size = 0
      restart
      0
    end

    def read(length = nil, buffer = nil)
      if length.nil?
        nil while fill
        data = text(take(buffered))
        check_footer
      elsif checked_length(length).zero? then data = "".b
      else
        fill_to(length)
        data = take(length) unless buffered.zero?
      end
      buffer&.replace(data || "")
      data && (buffer || data)
    end

    def readpartial(length, buffer = nil)
      raise EOFError, "end of file reached" if checked_length(length).positive? && eof?

      data = take(length)
      buffer ? buffer.replace(data) : data
    end

    def getbyte = read(1)&.getbyte(0)
    def getc = (text(take(character_end(1))) unless eof?)
    def readbyte = getbyte || raise(EOFError, "end of file reached")
    def readchar = getc || raise(EOFError, "end of file reached")
    def readline(...) = gets(...) || raise(EOFError, "end of file reached")
    def readlines(...) = each(...).to_a

    def ungetbyte(byte)
      put_back(byte.is_a?(String) ? byte.b[0, 1] : (Integer(byte) & 0xff).chr)
    end

    def ungetc(character)
      return ungetbyte(character) if character.is_a?(Integer)

      character = Engine.string(character)
      put_back(@internal ? character.encode(@external) : character)
    end

    def gets(separator = $/, limit = nil, chomp: false)
      separator, limit = $/, separator if limit.nil? && separator && !separator.respond_to?(:to_str)
      limit &&= Integer(limit)
      return text("".b) if limit&.zero?

      by_paragraph = separator == ""
      separator = by_paragraph ? "\n\n".b : separator && Engine.string(separator).b
      skip_newlines if by_paragraph
      return if eof?

      line = take(line_end(separator, (limit if limit&.positive?)))
      skip_newlines if by_paragraph
      @lineno += 1
      line = separator == "\n" ? line.chomp : line.delete_suffix(separator) if chomp && separator
      text(line)
    end

    def each(*arguments, **options)
      return enum_for(:each, *arguments, **options) unless block_given?
      raise ArgumentError, "invalid limit: 0 for each_line" if arguments.last == 0

      while (line = gets(*arguments, **options))
        yield line
      end
      self
    end
    alias each_line each

    def each_byte
      return enum_for(:each_byte) unless block_given?

      yield getbyte until eof?
    end

    def each_char
      return enum_for(:each_char) unless block_given?

      yield getc until eof?
    end

    private

    def restart
      @raw, @buffer, @start, @lineno, @footer_read = "".b, "".b, 0, 0, false
      read_header
    end

    def buffered = @buffer.bytesize - @start

    def checked_length(length)
      length = stream && Integer(length)
      length.negative? ? raise(ArgumentError, "negative length #{length} given") : length
    end

    def take(length)
      data = @buffer.byteslice(@start, length)
      @start += data.bytesize
      data
    end

    def put_back(bytes)
      @buffer, @start = stream && bytes.b << take(buffered), 0
      nil
    end

    def text(bytes)
      bytes.force_encoding(@external)
      @internal ? bytes.encode(@internal, **@conversion) : bytes
    end

    def skip_newlines
      @start += 1 while fill_to(1) && @buffer.getbyte(@start) == 10
    end

    def line_end(separator, limit)
      searched = 0
      until (found = separator && @buffer.byteindex(separator, @start + searched))
        searched = [buffered - separator.bytesize + 1, 0].max if separator
        break if (limit && buffered >= limit) || !fill
      end
      length = found ? found - @start + separator.bytesize : buffered
      limit && length >= limit ? character_end(limit) : length
    end

    # The length, or a little more so that it does not split a character.
    def character_end(length)
      (length..length + 3).find do |size|
        fill_to(size) &&
          @buffer.byteslice(@start, size).force_encoding(@external)[-1].valid_encoding?
      end || length
    end

    def fill_to(length)
      stream
      nil while buffered < length && fill
      buffered >= length
    end

    # Inflates some more. False at the end, where the footer is checked once all has been read.
    def fill
      if stream.finished?
        check_footer if buffered.zero?
        return false
      end
      raise GzipFile::Error, "unexpected end of file" if @raw.empty? && !fetch

      data = stream.inflate(@raw)
      @raw = stream.flush_next_out
      account_for(data)
      @buffer = @start.zero? ? @buffer << data : take(buffered) << data
      @start = 0
      true
    end

    def fetch
      piece = @io.respond_to?(:readpartial) ? @io.readpartial(READ_SIZE) : @io.read(READ_SIZE)
      return false if piece.nil? || piece.empty?

      @fetched += piece.bytesize
      @raw << piece.b
    rescue EOFError
      false
    end

    def raw_bytes(length)
      nil while @raw.bytesize < length && fetch
      @raw.slice!(0, length) if @raw.bytesize >= length
    end

    def header_bytes(length) = raw_bytes(length) || refuse(GzipFile::Error, "not in gzip format")

    def header_text
      nil until @raw.include?("\0") || !fetch
      header_bytes((@raw.index("\0") || @raw.bytesize) + 1).chop
    end

    def refuse(type, message)
      error = type.new(message)
      error.instance_variable_set(:@input, @raw.dup) unless @raw.empty?
      raise error
    end

    def read_header
      fixed = header_bytes(10)
      magic, method, flags, @mtime, level_code, @os_code = fixed.unpack("a2CCVCC")
      fault = if magic != MAGIC then "not in gzip format"
              elsif method != DEFLATED then "unsupported compression method #{method}"
              elsif flags.anybits?(IS_ENCRYPTED) then "encrypted gzip file is not supported"
              elsif flags.anybits?(RESERVED) then format("unknown flags 0x%02x", flags)
              end
      @raw.prepend(fixed) && refuse(GzipFile::Error, fault) if fault
      @level = LEVEL_CODES.key(level_code) || 6
      header_bytes(header_bytes(2).unpack1("v")) if flags.anybits?(HAS_EXTRA)
      @orig_name = header_text if flags.anybits?(HAS_NAME)
      @comment = header_text if flags.anybits?(HAS_COMMENT)
      header_bytes(2) if flags.anybits?(HAS_CRC)
    end

    def check_footer
      return if @footer_read

      @footer_read = true
      crc, size = (raw_bytes(8) || refuse(NoFooter, "footer is not found")).unpack("VV")
      raise CRCError, "invalid compressed data -- crc error" if crc != @crc
      raise LengthError, "invalid compressed data -- length error" if size != @size & 0xffff_ffff
    end

    def conclude = (check_footer if stream.finished? && buffered.zero?)
  end
end
