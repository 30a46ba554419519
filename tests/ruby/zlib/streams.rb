# Deflate streams, in one piece and in many, and their checksums.
require "zlib"

def failure = (yield rescue "#{$!.class}: #{$!.message}")

text = "salt and pepper\n" * 40_000
p [Zlib.crc32(text), Zlib.adler32(text), Zlib.crc_table[1]] #=> [3004397366, 3448950721, 1996959894]
p Zlib.crc32_combine(Zlib.crc32("ab"), Zlib.crc32("cde"), 3) == Zlib.crc32("abcde") #=> true
p Zlib.deflate("a" * 20).unpack1("H*") #=> "789c4b4cc404004fa60795"
noise = Random.new(1).bytes(600_000)
p [text, noise, ""].map { Zlib.inflate(Zlib.deflate(_1)) == _1 } #=> [true, true, true]

sizes = []
Zlib::Inflate.new.inflate(Zlib.deflate("x" * 40_000)) { sizes << _1.size }
p sizes #=> [16384, 16384, 7232]

raw = Zlib::Deflate.new(Zlib::BEST_SPEED, -Zlib::MAX_WBITS)
head = raw.deflate("one ", Zlib::SYNC_FLUSH)
twin = raw.dup
endings = [raw.deflate("two", Zlib::FINISH), twin.deflate("three", Zlib::FINISH)]
p endings.map { Zlib::Inflate.new(-Zlib::MAX_WBITS).inflate(head + _1) }
#=> ["one two", "one three"]

stream = Zlib::Inflate.new(Zlib::MAX_WBITS + 32)
p (Zlib.gzip("either format") + "!").chars.map { stream.inflate(_1) }.join #=> "either format"
p [stream.finished?, stream.total_out, stream.finish] #=> [true, 13, "!"]

packer = Zlib::Deflate.new
packer.set_dictionary("pepper")
packed = packer.deflate("pepper pot", Zlib::FINISH)
puts failure { Zlib.inflate(packed) } #=> Zlib::NeedDict: need dictionary
p Zlib::Inflate.new.tap { _1.add_dictionary("pepper") }.inflate(packed) #=> "pepper pot"

puts failure { Zlib.inflate("plain") } #=> Zlib::DataError: incorrect header check
puts failure { Zlib.inflate(Zlib.deflate(text)[0, 20]) } #=> Zlib::BufError: buffer error
puts failure { Zlib::Deflate.new(20) } #=> Zlib::StreamError: stream error
puts failure { packer.tap(&:close).finish } #=> Zlib::Error: stream is not ready
