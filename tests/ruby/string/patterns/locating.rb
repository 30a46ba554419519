# Finding text or a Regexp, by characters and by bytes.
text = "été à l'été"
p [text.index("té"), text.index("té", 2), text.index(/à/, -8), text.index("", 11), text.index("", 12)]
#=> [1, 9, 4, 11, nil]
p [text.rindex("é"), text.rindex("é", 7), text.rindex(/t./), text.rindex(/x/), text.rindex("")]
#=> [10, 2, 9, nil, 11]
p [text.byteindex("à"), text.byterindex(/é/), text.index("\xA9"), text =~ /l/] #=> [6, 14, nil, 6]
p((text.byteindex("t", 1) rescue $!)) #=> #<IndexError: offset 1 does not land on character boundary>
p "a=b=c".partition("="), "a=b=c".rpartition(/=/), "abc".partition("x"), "abc".rpartition("x")
#=> ["a", "=", "b=c"]
#=> ["a=b", "=", "c"]
#=> ["abc", "", ""]
#=> ["", "", "abc"]
p [text.start_with?("x", "ét"), text.start_with?(/t/), text.start_with?("\xC3"), :name.start_with?(/n(a)/), $1]
#=> [true, false, false, true, "a"]
p ["abc".match("b.")[0], "abab".match(/a/, 1).begin(0), "abc".match(/b/) { _1.post_match }, :abc.match?(/c/, 3)]
#=> ["bc", 2, "c", false]
p(("a" =~ "a" rescue $!), ("a".match(1) rescue $!))
#=> #<TypeError: type mismatch: String given>
#=> #<TypeError: wrong argument type Integer (expected Regexp)>
