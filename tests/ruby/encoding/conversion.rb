# encode converts characters, and its options deal with those that do not convert.
p %w[iso-8859-1 windows-1252 ibm437 utf-16le utf-32be utf-16].map { |name| "é".encode(name).bytes }
#=> [[233], [233], [130], [233, 0], [0, 0, 0, 233], [254, 255, 0, 233]]
p %w[euc-jp shift_jis iso-2022-jp].map { |name| "あ".encode(name).bytes }
#=> [[164, 162], [130, 160], [27, 36, 66, 36, 34, 27, 40, 66]]
p %w[utf-16be utf-16 utf-32le].map { |name| "a😀".encode(name).encode("utf-8") } #=> ["a😀", "a😀", "a😀"]
p ["\x80".encode("utf-8", "windows-1252"), "\xc1".encode("utf-8", "koi8-r"), "\xa4".encode("utf-8", "iso-8859-15")]
#=> ["€", "а", "€"]
p ["é€".encode("us-ascii", undef: :replace), "é".encode("us-ascii", undef: :replace, replace: "e")]
#=> ["??", "e"]
p ["a\xff".encode("utf-8", invalid: :replace), "é".b.encode("utf-8", undef: :replace, replace: "")]
#=> ["a�", ""]
p ["é".encode("us-ascii", fallback: { "é" => "e" }), "é".encode("us-ascii", fallback: ->(char) { char.ord.to_s })]
#=> ["e", "233"]
p ["<é\"&".encode("us-ascii", xml: :text), "a\"".encode(xml: :attr)] #=> ["&lt;&#xE9;\"&amp;", "\"a&quot;\""]
p ["a\r\nb\r".encode(universal_newline: true), "a\n".encode(newline: :crlf)] #=> ["a\nb\n", "a\r\n"]
p "ü".encode("euc-jp").bytes #=> [143, 171, 228]
p "a\nb".encode("utf-16").lines.size #=> 1
