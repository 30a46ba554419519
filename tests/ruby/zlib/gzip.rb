# Gzip files: their header, reading by line and by character, and damage.
require "stringio"
require "zlib"

def failure = (yield rescue "#{$!.class}: #{$!.message}")
def reader(bytes) = Zlib::GzipReader.new(StringIO.new(bytes), external_encoding: "UTF-8")

sink = StringIO.new("".b)
Zlib::GzipWriter.wrap(sink, Zlib::BEST_COMPRESSION) do |zip|
  zip.orig_name = "menu.txt"
  zip.mtime = 86_400
  zip.puts "soup", ["crêpe"]
  zip.printf("%03d", 7)
end
menu = reader(sink.string)
p [menu.orig_name, menu.mtime.to_i, menu.level, sink.closed?] #=> ["menu.txt", 86400, 9, true]
p [menu.gets, menu.gets(3).bytes, menu.getc, menu.lineno, menu.pos]
#=> ["soup\n", [99, 114, 195, 170], "p", 2, 10]
menu.rewind
p menu.map(&:size) #=> [5, 6, 3]

lines = Array.new(3000) { "line #{_1 * 7919}\n" }
p reader(Zlib.gzip(lines.join)).readlines == lines #=> true
p Zlib::GzipReader.zcat(StringIO.new(Zlib.gzip("one ") + Zlib.gzip("two"))) #=> "one two"
p reader(Zlib.gzip("one") + "rest").tap(&:read).unused #=> "rest"

whole = Zlib.gzip("abc")
puts failure { Zlib.gunzip("plain text here") } #=> Zlib::GzipFile::Error: not in gzip format
puts failure { reader(whole[0, 12]).read } #=> Zlib::GzipFile::Error: unexpected end of file
puts failure { reader(whole[0..-3]).tap(&:read).close }
#=> Zlib::GzipFile::NoFooter: footer is not found
puts failure { Zlib.gunzip(whole.dup.tap { _1[-5] = "x" }) }
#=> Zlib::GzipFile::CRCError: invalid compressed data -- crc error
puts failure { Zlib.gunzip(whole.dup.tap { _1[-1] = "x" }) }
#=> Zlib::GzipFile::LengthError: invalid compressed data -- length error

# A write that the receiver interrupts still counts in the checksum.
received = "".b
receiver = Object.new
receiver.define_singleton_method(:write) do |bytes|
  first = received.empty?
  received << bytes
  raise IOError if first
end
writer = Zlib::GzipWriter.new(receiver)
writer.sync = true
writer.write("foo") rescue IOError
writer.finish
p Zlib.gunzip(received) #=> "foo"
