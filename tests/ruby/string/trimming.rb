# Removing blanks, newlines, prefixes and suffixes.
p ["\0 a b\t\n\0".strip, " é ".lstrip, " é ".rstrip, "  ".strip, "\u00a0a".strip.size]
#=> ["a b", "é ", " é", "", 2]
p ["a\r\n".chomp, "a\n\r".chomp, "a\n\n".chomp, "a\r\n\n".chomp(""), "abc".chomp("bc"), "a\n".chomp(nil)]
#=> ["a", "a\n", "a\n", "a", "a", "a\n"]
p ["a\r\n".chop, "aé".chop, "".chop] #=> ["a", "a", ""]
p ["hello".delete_prefix("he"), "hello".delete_suffix("lo"), "é".delete_prefix("\xc3")]
#=> ["llo", "hel", "é"]
p [(+"a").strip!, (+" a").strip!, (+"a").chomp!, (+"").chop!, (+"ab").delete_suffix!("b")]
#=> [nil, "a", nil, nil, "a"]
p " a\n".encode("utf-16be").strip.bytes #=> [0, 97]
p(("a\xff ".strip rescue $!)) #=> #<Encoding::CompatibilityError: invalid byte sequence in UTF-8>
p(("a".freeze.strip! rescue $!)) #=> #<FrozenError: can't modify frozen String: "a">
