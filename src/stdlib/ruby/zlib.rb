# Zlib: deflate streams, gzip files and checksums. The Rust half defines Engine, one zlib stream.
module Zlib
  VERSION = "3.2.1".freeze

  {
    NO_COMPRESSION: 0, BEST_SPEED: 1, BEST_COMPRESSION: 9, DEFAULT_COMPRESSION: -1,
    DEFAULT_STRATEGY: 0, FILTERED: 1, HUFFMAN_ONLY: 2, RLE: 3, FIXED: 4,
    NO_FLUSH: 0, SYNC_FLUSH: 2, FULL_FLUSH: 3, FINISH: 4,
    MAX_WBITS: 15, DEF_MEM_LEVEL: 8, MAX_MEM_LEVEL: 9, BINARY: 0, ASCII: 1, TEXT: 1, UNKNOWN: 2,
    OS_CODE: 3, OS_MSDOS: 0, OS_AMIGA: 1, OS_VMS: 2, OS_UNIX: 3, OS_VMCMS: 4, OS_ATARI: 5,
    OS_OS2: 6, OS_MACOS: 7, OS_ZSYSTEM: 8, OS_CPM: 9, OS_TOPS20: 10, OS_WIN32: 11, OS_QDOS: 12,
    OS_RISCOS: 13, OS_UNKNOWN: 255
  }.each { |name, value| const_set(name, value) }

  class Error < StandardError
  end

  %i[StreamEnd NeedDict DataError StreamError MemError BufError VersionError InProgressError]
    .each { |name| const_set(name, Class.new(Error)) }

  # The window size that makes zlib read and write the gzip format.
  GZIP_WBITS = MAX_WBITS + 16
  # A gzip header's code for the levels that it can tell.
  LEVEL_CODES = { BEST_SPEED => 4, BEST_COMPRESSION => 2 }.freeze
  private_constant :Engine, :GZIP_WBITS, :LEVEL_CODES

  class Engine
    def self.string(value)
      String.try_convert(value) or
        raise TypeError,
              "no implicit conversion of #{value.nil? ? "nil" : value.class} into String"
    end
  end

  module_function

  def zlib_version = ZLIB_VERSION.dup
  def crc32_combine(head, tail, length) = Engine.combine(true, head, tail, length)
  def adler32_combine(head, tail, length) = Engine.combine(false, head, tail, length)
  def crc_table = Array.new(256) { |byte| Zlib.crc32(byte.chr, 0xffff_ffff) ^ 0xffff_ffff }
  def deflate(...) = Deflate.deflate(...)
  def inflate(...) = Inflate.inflate(...)

  # zlib writes the header itself, but with no time and with other codes for the levels.
  def gzip(data, level: nil, strategy: nil)
    stream = Deflate.new(level, GZIP_WBITS, DEF_MEM_LEVEL, strategy)
    details = [Time.now.to_i, LEVEL_CODES.fetch(level, 0), OS_CODE].pack("VCC")
    stream.deflate(Engine.string(data), FINISH).bytesplice(4, 6, details)
  ensure
    stream&.close
  end

  def gunzip(data)
    data = Engine.string(data)
    raise GzipFile::Error, "unexpected end of string" if data.bytesize < 10

    Engine.gunzip_at_once(data) or begin
      reader = GzipReader.new(StringIO.new(data), encoding: Encoding::BINARY)
      reader.read.tap { reader.finish }
    rescue GzipFile::NoFooter => error
      raise unless error.input
      raise GzipFile::Error, "unexpected end of string", cause: nil
    end
  end
end

require "stringio"
require "zlib/streams"
require "zlib/gzip_file"
require "zlib/gzip_reader"
