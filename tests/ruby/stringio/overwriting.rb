# Writing over bytes and into binary strings, and reading into a buffer.
require "stringio"
p StringIO.new(+"éa").tap { _1.write("x") }.string #=> "x\xA9a"
p StringIO.new(+"ab").tap { _1.write("long") }.then { [_1.string, _1.pos] } #=> ["long", 4]
p StringIO.new(+"ab", "a").tap { _1.write("c") }.string #=> "abc"
p StringIO.new.binmode.tap { _1 << "é" }.string #=> "\xC3\xA9"
buffer = +"old"
io = StringIO.new("éab")
p [io.read(2, buffer).dup, io.seek(-1, IO::SEEK_END), io.getbyte, io.read(1, buffer), buffer]
#=> ["é", 0, 98, nil, ""]
