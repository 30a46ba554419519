# The block of 512 bytes that comes before each file of an archive, in POSIX's ustar format.
require "rubygems/package" unless defined?(Gem::Package)

class Gem::Package::TarHeader
  BLOCK = 512
  # Each field's width, and whether it is a number in octal.
  LAYOUT = {
    name: [100], mode: [8, true], uid: [8, true], gid: [8, true], size: [12, true],
    mtime: [12, true], checksum: [8, true], typeflag: [1], linkname: [100], magic: [6],
    version: [2, true], uname: [32], gname: [32], devmajor: [8, true], devminor: [8, true],
    prefix: [155]
  }.freeze
  USUAL = { typeflag: "0", magic: "ustar", uname: "wheel", gname: "wheel" }.freeze
  private_constant :LAYOUT, :USUAL

  def self.from(io)
    block = io.read(BLOCK).to_s.b
    return new(empty: true) if block.count("^\0").zero?
    raise Gem::Package::TarInvalidError, "tar is cut short within a header" if block.size < BLOCK

    texts = block.unpack(LAYOUT.values.map { |width, _| "Z#{width}" }.join)
    new(LAYOUT.zip(texts).to_h { |(field, (_, octal)), text| [field, octal ? number(text) : text] })
  end

  def self.number(text)
    text.strip.empty? ? 0 : Integer(text, 8, exception: false) or
      raise ArgumentError, "#{text.inspect} is not an octal string"
  end
  private_class_method :number

  def initialize(fields)
    @fields = fields.reject { |_, value| value == "" }
  end

  LAYOUT.each do |field, (_, octal)|
    define_method(field) { @fields.fetch(field) { USUAL.fetch(field, octal ? 0 : "") } }
  end

  def empty? = @fields.fetch(:empty, false)

  # The checksum is the sum of the bytes, with spaces in its own place.
  def to_s
    summed = pack(" " * 8).sum(32)
    pack(format("%06o\0 ", summed))
  end

  private

  def pack(checksum)
    texts = LAYOUT.map do |field, (width, octal)|
      next checksum if field == :checksum
      next "00" if field == :version

      text = octal ? public_send(field).to_i.to_s(8).rjust(width - 1, "0") : public_send(field).b
      raise Gem::Package::Error, "#{field} is too large for a tar header" if text.size > width

      text.ljust(width, "\0")
    end
    texts.join.ljust(BLOCK, "\0")
  end
end
