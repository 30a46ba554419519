# Writing to a StringIO. Everything goes through `write`, which a subclass may replace.
# That method, `puts` and its kin are in `string_io.rs`.
class StringIO
  def syswrite(object) = write(object)
  def write_nonblock(object, exception: true) = write(object)

  private

  def __truncate(length)
    raise IOError, "not opened for writing" unless @__writable

    length = __integer(length)
    raise Errno::EINVAL, "negative length" if length < 0

    length == 0 ? string.clear : __splice(length, [size - length, 0].max, "") if string
    0
  end

  def __write(text)
    raise IOError, "not opened for writing" unless @__writable

    stream = @__stream
    target = stream.string or return 0
    raise IOError, "not modifiable string" if target.frozen?

    same_encoding = text.encoding == target.encoding
    text = __transcode(text) if stream.encoding || !same_encoding
    length = text.bytesize
    return 0 if length == 0

    start = stream.append ? target.bytesize : stream.position
    raise ArgumentError, "string size too big" if start + length > MAX_LENGTH

    stream.position = start + length
    if start != target.bytesize then __splice(start, length, text)
    elsif same_encoding && !stream.encoding then target << text
    elsif target.encoding == Encoding::US_ASCII && text.encoding != Encoding::BINARY &&
          Encoding.compatible?(target, text)
      target << text
    else target.append_as_bytes(text)
    end
    length
  end

  def __transcode(text)
    encoding = external_encoding
    raw = [Encoding::BINARY, Encoding::US_ASCII]
    return text if raw.include?(encoding) || [encoding, Encoding::BINARY].include?(text.encoding)

    text.encode(encoding)
  rescue EncodingError
    return text if raw.include?(text.encoding) || Encoding.compatible?(encoding, text)

    raise Encoding::CompatibilityError,
          "incompatible character encodings: #{encoding} and #{text.encoding}"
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
end
