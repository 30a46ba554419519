# `Zlib.gzip` and `Zlib.gunzip`, on small and large strings and on damaged ones.
require "zlib"

def failure = yield rescue [$!.class, $!.message]
def damaged(index) = Zlib.gzip("pearl").tap { _1.setbyte(index, _1.getbyte(index) ^ 1) }

p [nil, 0, 1, 9].map { Zlib.gzip("a", level: _1).bytes.values_at(0..3, 8, 9) }
#=> [[31, 139, 8, 0, 0, 3], [31, 139, 8, 0, 0, 3], [31, 139, 8, 0, 4, 3], [31, 139, 8, 0, 2, 3]]
p (Time.now.to_i - Zlib.gzip("a").unpack1("@4V")).between?(0, 600) #=> true
p ["", "é", "x" * 3_000_000].map { Zlib.gunzip(Zlib.gzip(_1)) == _1.b } #=> [true, true, true]
p [Zlib.gunzip("#{Zlib.gzip("a")}\0\0\0\0"), Zlib.gunzip(Zlib.gzip("a") + Zlib.gzip("b"))]
#=> ["a", "a"]
p failure { Zlib.gunzip(damaged(0)) } #=> [Zlib::GzipFile::Error, "not in gzip format"]
p failure { Zlib.gunzip(damaged(-5)) }
#=> [Zlib::GzipFile::CRCError, "invalid compressed data -- crc error"]
p failure { Zlib.gunzip(damaged(-4)) }
#=> [Zlib::GzipFile::LengthError, "invalid compressed data -- length error"]
p failure { Zlib.gunzip("") } #=> [Zlib::GzipFile::Error, "unexpected end of string"]

p failure { Zlib.gunzip(Zlib.gzip("a")[..-3]) }
#=> [Zlib::GzipFile::Error, "unexpected end of string"]
p failure { Zlib.gunzip(Zlib.gzip("a")[..-9]) }
#=> [Zlib::GzipFile::NoFooter, "footer is not found"]
