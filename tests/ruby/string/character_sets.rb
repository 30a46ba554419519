# tr, count, delete and squeeze take sets with ranges and negation.
p ["hello".tr("el", "ip"), "hello".tr("a-y", "b-z"), "hello".tr("^l", "*"), "hello".tr("elo", "x")]
#=> ["hippo", "ifmmp", "**ll*", "hxxxx"]
p ["héllo".tr("é", "e"), "héllo".tr("l", "ł"), "a-b".tr("a\\-b", "123"), "hello".tr("l", ""), "aa".tr("aa", "12")]
#=> ["hello", "héłło", "123", "heo", "22"]
p ["aabbcc".tr_s("ab", "x"), "aaéé  b".squeeze, "aabb".squeeze("a")] #=> ["xcc", "aé b", "abb"]
p ["hello".count("lo"), "hello".count("a-z", "^l"), "a^-".count("^"), "é€é".count("é"), "é€a".count("^a")]
#=> [3, 3, 1, 2, 2]
p ["hello".delete("l-o"), "é€a".delete("€"), (+"a").delete!("b"), (+"ab").tr!("b", "c"), (+"ab").squeeze!]
#=> ["he", "éa", nil, "ac", nil]
p(("a".tr("z-a", "b") rescue $!)) #=> #<ArgumentError: invalid range "z-a" in string transliteration>
p(("a".count rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 0, expected 1+)>
