# Packing and unpacking numbers.
p [1, -1, 258, 258, 1, 2**64 + 1].pack("Ccnvl>Q<"), [1.5, 1.5].pack("gE"), [233, 0x1F600].pack("U*"), [300].pack("w")
#=> "\x01\xFF\x01\x02\x02\x01\x00\x00\x00\x01\x01\x00\x00\x00\x00\x00\x00\x00"
#=> "?\xC0\x00\x00\x00\x00\x00\x00\x00\x00\xF8?"
#=> "é😀"
#=> "\x82,"
p "\xFF\xFF\x01\x02".unpack("cCn"), "\x01".unpack("C3"), "é😀".unpack("U*"), "\x82\x2C".unpack1("w")
#=> [-1, 255, 258]
#=> [1, nil, nil]
#=> [233, 128512]
#=> 300
p [-2, 0.1].pack("q>G").unpack("q>G"), "abcd".unpack("@2CX2Cx"), "abc".unpack1("C", offset: 2)
#=> [-2, 0.1]
#=> [99, 98]
#=> 99
p [1].pack("x2C@5", buffer: +"a") #=> "a\u0000\u0000\u0001\u0000"
p(([1].pack("CC") rescue $!), ([1].pack("y") rescue $!), (["1"].pack("C") rescue $!), ("\xC3".unpack("U") rescue $!))
#=> #<ArgumentError: too few arguments>
#=> #<ArgumentError: unknown pack directive 'y' in 'y'>
#=> #<TypeError: no implicit conversion of String into Integer>
#=> #<ArgumentError: malformed UTF-8 character (expected 2 bytes, given 1 bytes)>
