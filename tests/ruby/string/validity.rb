# Relabelling bytes, and replacing those that are not characters.
p ["é".b.force_encoding("utf-8"), "é".dup.force_encoding("us-ascii").valid_encoding?, "é".ascii_only?]
#=> ["é", false, false]
p ["a\xffb".scrub, "a\xe2\x82b\xff\xff".scrub("?"), "a\xe2\x82".scrub { |bad| bad.bytes.inspect }]
#=> ["a�b", "a?b??", "a[226, 130]"]
p(("\xff".scrub("\xfe") rescue $!)) #=> #<ArgumentError: replacement must be valid byte sequence '"\xFE"'>
p(((+"a").force_encoding("klingon") rescue $!)) #=> #<ArgumentError: unknown encoding name - klingon>
p ["e\u0301".unicode_normalize.codepoints, "é".unicode_normalize(:nfd).codepoints, "ﬁ".unicode_normalize(:nfkc)]
#=> [[233], [101, 769], "fi"]
p ["é".unicode_normalized?, "é".unicode_normalized?(:nfd)] #=> [true, false]
p(("é".b.unicode_normalize rescue $!))
#=> #<Encoding::CompatibilityError: Unicode Normalization not appropriate for ASCII-8BIT>
