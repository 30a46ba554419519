# A string as characters, bytes, code points, clusters and lines.
p ["aé€".chars, "aé".bytes, "aé€".codepoints, "a\xe2\x82b".chars]
#=> [["a", "é", "€"], [97, 195, 169], [97, 233, 8364], ["a", "\xE2", "\x82", "b"]]
p ["é".ord, "éa".chr, "aé€".reverse, ("é€" * 100).size, ("é€" * 100).insert(131, "x").bytes.index(120)]
#=> [233, "é", "€éa", 200, 327]
p(("".ord rescue $!)) #=> #<ArgumentError: empty string>
p(("\xff".codepoints rescue $!)) #=> #<ArgumentError: invalid byte sequence in UTF-8>
p ["aé".each_char.size, "aé".each_byte.size, "a\n".each_line.size, "e\u0301x".each_grapheme_cluster.size]
#=> [2, 3, nil, 2]
p "🇵🇹e\u0301\r\n".grapheme_clusters.map(&:size) #=> [2, 2, 2]
p ["a\nb\n\nc".lines, "a\r\nb".lines(chomp: true), "a--b--".lines("--"), "a\nb".lines(nil)]
#=> [["a\n", "b\n", "\n", "c"], ["a", "b"], ["a--", "b--"], ["a\nb"]]
p ["a\nb\n\n\nc\n".lines(""), "a\n\n\nb\n".lines("", chomp: true)] #=> [["a\nb\n\n", "c\n"], ["a", "b\n"]]
text = +"abc"
seen = []
text.each_char { |char| seen << char << text.clear.size }
p seen #=> ["a", 0, "b", 0, "c", 0]
