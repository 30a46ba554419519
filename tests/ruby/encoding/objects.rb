# Finding encodings, their names and defaults, and which can be mixed.
p [Encoding::UTF_8, Encoding::BINARY, Encoding::US_ASCII, Encoding::UTF_16]
#=> [#<Encoding:UTF-8>, #<Encoding:BINARY (ASCII-8BIT)>, #<Encoding:US-ASCII>, #<Encoding:UTF-16 (dummy)>]
p [Encoding.find("utf-8").name, Encoding.find("ASCII"), Encoding::ISO_8859_1.names, Encoding.aliases["BINARY"]]
#=> ["UTF-8", #<Encoding:US-ASCII>, ["ISO-8859-1", "ISO8859-1"], "ASCII-8BIT"]
p [Encoding::UTF_16LE.ascii_compatible?, Encoding::UTF_7.dummy?, Encoding.list.include?(Encoding::EUC_JP)]
#=> [false, true, true]
p((Encoding.find("klingon") rescue $!)) #=> #<ArgumentError: unknown encoding name - klingon>
p [Encoding.compatible?("a".b, "é"), Encoding.compatible?("é".b, "é"), Encoding.compatible?(:a, Encoding::UTF_8)]
#=> [#<Encoding:UTF-8>, nil, #<Encoding:UTF-8>]
p [Encoding.default_internal, Encoding::UndefinedConversionError.superclass] #=> [nil, EncodingError]
Encoding.default_internal = "iso-8859-1"
converted = "é€".encode
Encoding.default_internal = nil
p converted.bytes #=> [233, 63]
