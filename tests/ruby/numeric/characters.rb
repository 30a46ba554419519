# `chr` picks the smallest encoding, or uses the one given.
p [65.chr, 65.chr.encoding, 200.chr, 0x20ac.chr("UTF-8").bytes]
#=> ["A", #<Encoding:US-ASCII>, "\xC8", [226, 130, 172]]
p((300.chr rescue $!)) #=> #<RangeError: 300 out of char range>
p((128.chr("US-ASCII") rescue $!)) #=> #<RangeError: invalid codepoint 0x80 in US-ASCII>
p((0xd800.chr("UTF-8") rescue $!)) #=> #<RangeError: invalid codepoint 0xD800 in UTF-8>
