# Reads the files of a tar archive in order, from a stream that need not be able to seek.
require "rubygems/package" unless defined?(Gem::Package)

class Gem::Package::TarReader
  include Enumerable

  # One file. It can be read only until the reader moves on.
  class Entry
    attr_reader :header, :pos
    alias bytes_read pos

    def initialize(header, io)
      @header = header
      @io = io
      @pos = 0
      @closed = false
    end

    def full_name = [header.prefix, header.name].reject(&:empty?).join("/")
    def size = header.size
    alias length size
    def file? = header.typeflag == "0"
    def symlink? = header.typeflag == "2"
    def directory? = header.typeflag == "5"
    def eof? = pos >= size
    def closed? = @closed
    def getc = read(1)

    def read(length = nil)
      raise IOError, "closed #{self.class}" if closed?
      return (length.to_i.zero? ? "" : nil) if eof?

      wanted = [length || size, size - pos].min
      bytes = @io.read(wanted).to_s.b
      raise EOFError, "tar is cut short within #{full_name}" if bytes.size < wanted

      @pos += wanted
      bytes
    end

    def readpartial(length, buffer = +"")
      buffer.replace(read(length) || raise(EOFError, "end of file reached"))
    end

    def rewind
      @io.pos -= pos
      @pos = 0
    end

    # Leaves the stream at the next header.
    def close
      return if closed?

      read(1 << 16) until eof?
      @io.read(-size % Gem::Package::TarHeader::BLOCK)
      @closed = true
      nil
    end
  end

  def self.new(io)
    return super(io, &nil) unless block_given?

    yield super(io, &nil)
    nil
  end

  def initialize(io)
    @io = io
    @start = io.pos
  end

  def each
    return to_enum unless block_given?

    until (header = Gem::Package::TarHeader.from(@io)).empty?
      entry = Entry.new(header, @io)
      yield entry
      entry.close
    end
  end
  alias each_entry each

  def rewind
    @start.zero? ? @io.rewind : @io.pos = @start
  end

  # Yields the file of this name, if there is one.
  def seek(name)
    entry = find { _1.full_name == name }
    yield entry if entry
  ensure
    rewind
  end

  def close = nil
end
