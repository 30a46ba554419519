# Changing case follows Unicode unless an option says otherwise.
p ["aBc dé".upcase, "ÀB".downcase, "éCOLE x".capitalize, "aÉß".swapcase]
#=> ["ABC DÉ", "àb", "École x", "AéSS"]
p ["straße".upcase, "ßa".capitalize, "ǆx".capitalize, "ẞ".downcase(:fold)] #=> ["STRASSE", "Ssa", "ǅx", "ss"]
p ["éa".upcase(:ascii), "iı".upcase(:turkic), "Iİ".downcase(:turkic), "é".b.upcase]
#=> ["éA", "İI", "ıi", "\xC3\xA9"]
p ["é".encode("iso-8859-1").upcase.bytes, "é".encode("utf-16le").upcase.bytes] #=> [[201], [201, 0]]
p [(+"AB").upcase!, (+"aB").upcase!, (+"Ab").capitalize!] #=> [nil, "AB", nil]
p(("a".upcase(:fold) rescue $!)) #=> #<ArgumentError: option :fold only allowed for downcasing>
p(("a".upcase(:loud) rescue $!)) #=> #<ArgumentError: invalid option>
p(("a".upcase(:ascii, :turkic) rescue $!)) #=> #<ArgumentError: too many options>
p(("a".upcase(1) rescue $!)) #=> #<ArgumentError: invalid option>
p(("\xff".upcase rescue $!)) #=> #<ArgumentError: input string invalid>
