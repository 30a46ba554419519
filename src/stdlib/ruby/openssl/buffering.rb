# The reading and writing methods of IO, for a class that has `sysread`, `syswrite` and `sysclose`.
require "stringio"

module OpenSSL
  module Buffering
    include Enumerable

    BLOCK_SIZE = 16_384

    attr_accessor :sync

    def initialize(*)
      @unread, @unwritten, @sync = "".b, "".b, true
    end

    def read(length = nil, buffer = nil)
      raise ArgumentError, "negative length #{length} given" if length&.negative?

      nil while (length.nil? || @unread.bytesize < length) && fill
      data = take(length || @unread.bytesize, buffer)
      data unless data.empty? && length&.positive?
    end

    def readpartial(length, buffer = nil)
      @unread.empty? && length != 0 ? sysread(length, buffer) : take(length, buffer)
    end

    def read_nonblock(length, buffer = nil, exception: true)
      return take(length, buffer) unless @unread.empty? && length != 0

      sysread_nonblock(length, buffer, exception:)
    end

    def gets(separator = $/, limit = nil, chomp: false)
      separator, limit = $/, separator if separator.is_a?(Integer)
      separator = separator.b if separator.is_a?(String)
      limit = nil if limit&.negative?
      nil until (found = separator && @unread.index(separator)) ||
                (limit && @unread.bytesize >= limit) || !fill
      return if @unread.empty? && limit != 0

      ending = found && (separator.is_a?(Regexp) ? Regexp.last_match(0) : separator)
      line = take([found ? found + ending.bytesize : @unread.bytesize, *limit].min)
      chomp && ending ? line.chomp(ending) : line
    end

    def each(separator = $/)
      return enum_for(:each, separator) unless block_given?

      while (line = gets(separator))
        yield line
      end
    end
    alias each_line each

    def each_byte
      yield getbyte until eof?
    end

    def getc = read(1)
    def getbyte = read(1)&.ord
    def readchar = getc || raise(EOFError, "end of file reached")
    def readbyte = readchar.ord
    def readline(...) = gets(...) || raise(EOFError, "end of file reached")
    def readlines(separator = $/) = each(separator).to_a
    def ungetc(character) = (@unread = character.chr.b + @unread) && nil
    def eof? = @unread.empty? && !fill
    alias eof eof?

    def write(*values)
      count = values.sum { |value| value.to_s.b.tap { @unwritten << _1 }.bytesize }
      flush if sync || @unwritten.bytesize > BLOCK_SIZE
      count
    end

    def write_nonblock(data, exception: true)
      flush
      syswrite_nonblock(data, exception:)
    end

    def <<(value)
      write(value)
      self
    end

    def print(*values) = write_text { _1.print(*values) }
    def puts(*values) = write_text { _1.puts(*values) }
    def printf(*values) = write_text { _1.printf(*values) }

    def flush
      data, @unwritten, sent = @unwritten, "".b, 0
      sent += syswrite(data.byteslice(sent, BLOCK_SIZE)) while sent < data.bytesize
      self
    end

    def close
      flush
      nil
    ensure
      sysclose
    end

    private

    def fill
      @unread << sysread(BLOCK_SIZE)
    rescue EOFError
      false
    end

    def take(length, buffer = nil)
      data = @unread.slice!(0, length)
      buffer ? buffer.replace(data) : data
    end

    def write_text(&block)
      write(StringIO.new("".b).tap(&block).string)
      nil
    end
  end
end
