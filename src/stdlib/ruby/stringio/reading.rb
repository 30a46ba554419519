# Reading from a StringIO: bytes, characters and lines.
class StringIO
  def pread(length, offset, buffer = nil)
    length = __integer(length)
    raise ArgumentError, "negative string size (or size too big): #{length}" if length < 0
    return buffer || String.new if length == 0

    offset = __integer(offset)
    raise Errno::EINVAL, "pread: Invalid offset argument: #{offset}" if offset < 0

    __for_reading
    __end_of_file if offset >= size
    data = string.byteslice(offset, length).b
    buffer ? __fill(__string(buffer), data) : data
  end

  def sysread(length = nil, buffer = nil) = read(length, buffer) || __end_of_file
  alias readpartial sysread

  def read_nonblock(length, buffer = nil, exception: true)
    read(length, buffer) || (__end_of_file if exception)
  end

  def readbyte = getbyte || __end_of_file
  def readchar = getc || __end_of_file

  def each_byte
    return to_enum(:each_byte) unless block_given?

    while (byte = getbyte)
      yield byte
    end
    self
  end

  def each_char
    return to_enum(:each_char) unless block_given?

    while (char = getc)
      yield char
    end
    self
  end

  def each_codepoint
    return to_enum(:each_codepoint) unless block_given?

    each_char { |char| yield char.ord }
  end

  def ungetc(char)
    __for_reading
    return if char.nil?

    __unread(Integer === char ? char.chr(external_encoding) : __transcode(__string(char)))
  end

  def ungetbyte(byte)
    __for_reading
    __unread(Integer === byte ? (byte & 0xFF).chr : __string(byte)) unless byte.nil?
  end

  def each_line(*arguments, chomp: false, **)
    return to_enum(:each_line, *arguments, chomp: chomp) unless block_given?

    __each_line(:each_line, arguments, chomp) { |line| yield line }
    self
  end
  alias each each_line

  def readlines(*arguments, chomp: false, **)
    lines = []
    __each_line(:readlines, arguments, chomp) { |line| lines << line }
    lines
  end

  private

  def __gets(separator = $/, limit = (single = true; nil), chomp: false, **)
    unless single && String === separator
      separator, limit = __line_arguments(separator, limit, single)
    end
    separator == "\n" && !limit ? __plain_line(chomp) : __line(separator, limit, chomp)
  end

  def __for_reading
    @__readable ? @__stream : raise(IOError, "not opened for reading")
  end

  def __end_of_file
    raise(EOFError, "end of file reached")
  end

  def __fill(buffer, data)
    encoding = buffer.encoding
    buffer.replace(data).force_encoding(encoding)
  end

  def __slice(start, length)
    data = @__stream.string.byteslice(start, length)
    encoding = @__stream.encoding
    encoding ? data.force_encoding(encoding) : data
  end

  def __getc
    eof? ? nil : __take(__slice(@__stream.position, 4).chr.bytesize)
  end

  def __read(length = nil, buffer = nil)
    return unless __for_reading.string

    buffer = __string(buffer) unless buffer.nil?
    if length.nil?
      data = __take(size) || String.new(encoding: external_encoding)
      return buffer ? buffer.replace(data) : data
    end
    length = __integer(length)
    raise ArgumentError, "negative length #{length} given" if length < 0

    data = length == 0 ? String.new : __take(length)&.force_encoding(Encoding::BINARY)
    return data unless buffer

    __fill(buffer, data || String.new)
    buffer if data
  end

  # Up to `length` bytes from the position, which moves past them; nil at the end.
  def __take(length)
    start = @__stream.position
    return if start >= size

    data = __slice(start, length)
    @__stream.position = start + data.bytesize
    data
  end

  def __unread(text)
    return if text.empty? || string.nil?
    raise IOError, "not modifiable string" if string.frozen?

    finish = @__stream.position
    start = [finish - text.bytesize, 0].max
    __splice(start, finish - start, text)
    @__stream.position = start
    nil
  end

  def __line_arguments(separator, limit, single)
    if single && !separator.nil?
      text = String.try_convert(separator)
      separator, limit = text ? [text, nil] : [$/, separator]
    end
    limit = __integer(limit) unless limit.nil?
    [separator.nil? ? nil : __string(separator), limit && limit >= 0 ? limit : nil]
  end

  def __each_line(name, arguments, chomp)
    if arguments.size > 2
      raise ArgumentError, "wrong number of arguments (given #{arguments.size}, expected 0..2)"
    end

    separator, limit = __line_arguments(arguments.fetch(0, $/), arguments[1], arguments.size < 2)
    raise ArgumentError, "invalid limit: 0 for #{name}" if limit == 0

    plain = separator == "\n" && !limit
    while (line = plain ? __plain_line(chomp) : __line(separator, limit, chomp))
      yield line
    end
  end

  def __line(separator, limit, chomp)
    stream = __for_reading
    return String.new(encoding: external_encoding) if limit == 0

    text = stream.string or return
    start = stream.position
    finish = text.bytesize
    return if start >= finish

    finish = __character_end(start, limit) if limit && start + limit < finish
    return __paragraph(start, finish, chomp) if separator&.empty?

    separator &&= __in_own_encoding(separator)
    found = separator && __find(separator, start)
    found = nil if found && found + separator.bytesize > finish
    stream.position = finish = found ? found + separator.bytesize : finish
    stream.lineno += 1
    if chomp && found
      after_return = separator == "\n" && found > start && text.getbyte(found - 1) == 13
      finish = after_return ? found - 1 : found
    end
    __slice(start, finish - start)
  end

  # A search by characters needs no copy, but cannot start inside one or mix encodings.
  def __find(separator, start)
    @__stream.string.byteindex(separator, start)
  rescue IndexError, Encoding::CompatibilityError
    @__stream.string.b.byteindex(separator.b, start)
  end

  def __in_own_encoding(separator)
    encoding = external_encoding
    separator.ascii_only? && !encoding.ascii_compatible? ? separator.encode(encoding) : separator
  end

  def __paragraph(start, finish, chomp)
    text = @__stream.string
    start += 1 while start < finish && text.getbyte(start) == 10
    return if start >= finish

    gap = /(?:\r?\n){2,}/.match(text.byteslice(start, finish - start).b)
    @__stream.position = gap ? start + gap.end(0) : finish
    @__stream.lineno += 1
    __slice(start, gap && chomp ? gap.begin(0) : @__stream.position - start)
  end

  # A limit that falls inside a character is stretched to that character's end.
  def __character_end(start, limit)
    __slice(start, limit + 4).each_char do |char|
      start += char.bytesize
      break if (limit -= char.bytesize) <= 0
    end
    start
  end
end
