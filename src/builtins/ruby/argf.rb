# ARGF's methods other than those that read lines. `io/argf.rs` describes its state.
ARGF.class.class_eval do
  def to_s = "ARGF"
  alias_method :inspect, :to_s

  def file = current_file || @__file

  def filename
    current_file
    @__filename || "-"
  end
  alias_method :path, :filename

  def to_io = file.to_io
  def lineno = @__lineno || 0

  def lineno=(number)
    $. = number
    @__lineno = $.
  end

  def fileno = stream_for("").fileno
  alias_method :to_i, :fileno

  def pos = stream_for(" to tell").pos
  alias_method :tell, :pos

  def pos=(position)
    stream_for(" to set position").pos = position
  end

  def seek(...) = stream_for(" to seek").seek(...)

  def rewind
    stream = stream_for(" to rewind")
    self.lineno -= stream.lineno
    stream.rewind
  end

  def eof?
    (current_file or raise IOError, "closed stream").eof?
  end
  alias_method :eof, :eof?

  def skip
    finish_file
    self
  end

  def close
    current_file
    finish_file
    @__lineno = 0 if argv.empty?
    self
  end

  def closed? = file.closed?

  def binmode
    @__binmode = true
    $stdin.binmode if argv.empty? && !@__filename
    self
  end

  def binmode? = !!@__binmode

  def external_encoding
    @__encodings&.first || (@__binmode ? Encoding::BINARY : Encoding.default_external)
  end

  def internal_encoding
    @__encodings ? @__encodings[1] : Encoding.default_internal
  end

  def set_encoding(...)
    stream = stream_for(" to set encoding").set_encoding(...)
    @__encodings = [stream.external_encoding, stream.internal_encoding]
    self
  end

  def read(length = nil, buffer = nil)
    result = buffer && String.try_convert(buffer)&.clear
    raise TypeError, "no implicit conversion into String" if buffer && !result

    while (stream = current_file)
      part = stream.read(length)
      result = result ? result << part : part if part
      length -= part.bytesize if length && part
      break if length == 0 || !finish_file
    end
    result
  end

  def readpartial(length, buffer = nil)
    read_part(buffer, true) { |stream| stream.readpartial(length, *buffer) }
  end

  def read_nonblock(length, buffer = nil, exception: true)
    if exception != !!exception
      raise ArgumentError, "expected true or false as exception: #{exception.inspect}"
    end

    read_part(buffer, exception) { |stream| stream.read_nonblock(length, *buffer, exception:) }
  end

  def getc = next_item(&:getc)
  def getbyte = next_item(&:getbyte)

  def readchar
    getc || raise(EOFError, "end of file reached")
  end

  def readbyte
    getbyte || raise(EOFError, "end of file reached")
  end

  def each_byte
    return to_enum(:each_byte) unless block_given?

    while (byte = getbyte) do yield byte end
    self
  end

  def each_char
    return to_enum(:each_char) unless block_given?

    while (character = getc) do yield character end
    self
  end

  def each_codepoint
    return to_enum(:each_codepoint) unless block_given?

    each_char { |character| yield character.ord }
  end

  def inplace_mode = @__inplace

  def inplace_mode=(suffix)
    @__inplace = suffix ? -suffix.to_str : nil
  end

  def to_write_io
    @__output || raise(IOError, "not opened for writing")
  end

  def write(...) = to_write_io.write(...)
  def print(...) = to_write_io.print(...)
  def printf(...) = to_write_io.printf(...)
  def putc(character) = to_write_io.putc(character)
  def puts(...) = to_write_io.puts(...)

  def <<(text)
    write(text)
    self
  end

  private

  def stream_for(purpose)
    current_file || raise(ArgumentError, "no stream#{purpose}")
  end

  def next_item
    while (stream = current_file)
      item = yield stream
      return item if item || !finish_file
    end
  end

  # The end of any file but the last reads as an empty string.
  def read_part(buffer, raises)
    buffer&.clear
    begin
      part = current_file && yield(@__file)
      return part if part
    rescue EOFError
      # The next file may go on.
    end
    return buffer || +"" if finish_file && !argv.empty?

    raise EOFError, "end of file reached" if raises
  end
end
