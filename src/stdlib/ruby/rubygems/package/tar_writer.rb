# Writes a tar archive to a stream.
require "stringio"
require "rubygems/package" unless defined?(Gem::Package)

class Gem::Package::TarWriter
  class FileOverflow < StandardError; end

  # Takes the contents of a file whose size has been promised.
  class BoundedStream
    attr_reader :limit, :written

    def initialize(io, limit)
      @io = io
      @limit = limit
      @written = 0
    end

    def write(data)
      if written + data.bytesize > limit
        raise FileOverflow, "You tried to feed more data than fits in the file."
      end

      @io.write(data)
      @written += data.bytesize
      data.bytesize
    end
  end

  def self.new(io)
    writer = super(io, &nil)
    return writer unless block_given?

    begin
      yield writer
    ensure
      writer.close unless writer.closed?
    end
    nil
  end

  def initialize(io)
    @io = io
    @closed = false
  end

  # The header holds the size, so the contents wait in memory until the block ends.
  def add_file(name, mode)
    contents = StringIO.new("".b)
    yield contents if block_given?
    add_file_simple(name, mode, contents.size) { _1.write(contents.string) }
  end

  def add_file_simple(name, mode, size)
    write_header(name, mode:, size:)
    stream = BoundedStream.new(@io, size)
    yield stream if block_given?
    @io.write("\0" * (size - stream.written + (-size % Gem::Package::TarHeader::BLOCK)))
    self
  end

  def mkdir(name, mode) = write_header(name, mode:, typeflag: "5")
  def add_symlink(name, linkname, mode) = write_header(name, mode:, linkname:, typeflag: "2")
  def closed? = @closed

  def flush
    check_open
    @io.flush if @io.respond_to?(:flush)
  end

  def close
    check_open
    @io.write("\0" * (2 * Gem::Package::TarHeader::BLOCK))
    flush
    @closed = true
  end

  private

  def check_open
    raise IOError, "closed #{self.class}" if closed?
  end

  # A long path is cut at a slash, into a prefix and a name.
  def write_header(path, **fields)
    check_open
    parts = path.b.match(%r{\A(?:(.{1,155})/)??(.{1,100})\z}m) or
      raise Gem::Package::TooLongFileName, "File \"#{path}\" has a too long path"
    mtime = ENV["SOURCE_DATE_EPOCH"] || Time.now
    fields.update(prefix: parts[1].to_s, name: parts[2], mtime:)
    @io.write(Gem::Package::TarHeader.new(fields).to_s)
    self
  end
end
