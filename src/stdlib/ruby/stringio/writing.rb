# Writing to a StringIO. Everything goes through `write`, which a subclass may replace.
class StringIO
  def write(object = (none = true), *more)
    return 0 if none
    return more.inject(__write(object)) { |total, other| total + __write(other) } unless more.empty?

    __write(object)
  end

  def syswrite(object) = write(object)
  def write_nonblock(object, exception: true) = write(object)

  def <<(object)
    write(object)
    self
  end

  def print(*objects)
    objects << $_ if objects.empty?
    objects.each_with_index do |object, index|
      write($,) if index > 0 && $,
      write(object)
    end
    write($\) if $\
    nil
  end

  def printf(template = (none = true), *arguments)
    write(format(template, *arguments)) unless none
    nil
  end

  def putc(char)
    __write(String === char ? char.chr : (__integer(char) & 0xFF).chr)
    char
  end

  def puts(*objects)
    write("\n") if objects.empty?
    objects.each { |object| String === object ? __put_line(object) : __put_object(object, []) }
    nil
  end

  def truncate(length)
    raise IOError, "not opened for writing" unless @__writable

    length = __integer(length)
    raise Errno::EINVAL, "negative length" if length < 0

    __splice(length, [size - length, 0].max, "") if string
    0
  end

  private

  def __write(object)
    raise IOError, "not opened for writing" unless @__writable

    stream = @__stream
    target = stream.string or return 0
    raise IOError, "not modifiable string" if target.frozen?

    text = String === object ? object : "#{object}"
    same_encoding = text.encoding == target.encoding
    text = __transcode(text) if stream.encoding || !same_encoding
    length = text.bytesize
    return 0 if length == 0

    start = stream.append ? target.bytesize : stream.position
    stream.position = start + length
    if start != target.bytesize then __splice(start, length, text)
    elsif same_encoding && !stream.encoding then target << text
    else target.append_as_bytes(text)
    end
    length
  end

  def __transcode(text)
    encoding = external_encoding
    raw = [Encoding::BINARY, Encoding::US_ASCII]
    return text if text.encoding == encoding || raw.include?(encoding) || text.encoding == Encoding::BINARY

    text.encode(encoding)
  rescue EncodingError
    return text if raw.include?(text.encoding) || Encoding.compatible?(encoding, text)

    raise Encoding::CompatibilityError, "incompatible character encodings: #{encoding} and #{text.encoding}"
  end

  # Replaces bytes whatever characters they belong to, filling any gap before them with zeros.
  def __splice(start, length, text)
    target = @__stream.string
    encoding = target.encoding
    text = text.b
    begin
      target.force_encoding(Encoding::BINARY)
      target << "\0" * (start - target.bytesize) if start > target.bytesize
      target[start, length] = text
    ensure
      target.force_encoding(encoding)
    end
  end

  def __put_line(line)
    write(line)
    write("\n") unless line.getbyte(-1) == 10
  end

  def __put_object(object, outer)
    list = Array.try_convert(object)
    return __put_line("#{object}") unless list
    return __put_line("[...]") if outer.any? { |other| other.equal?(list) }

    inner = [*outer, list]
    list.each { |item| String === item ? __put_line(item) : __put_object(item, inner) }
  end
end
