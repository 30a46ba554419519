# Joining, repeating, inserting and padding.
p ["ab" + "cd", "a" * 20 + "é", "ab" * 0, "" * 2**30] #=> ["abcd", "aaaaaaaaaaaaaaaaaaaaé", "", ""]
p(("a" * -1 rescue $!)) #=> #<ArgumentError: negative argument>
p(("a" + 1 rescue $!)) #=> #<TypeError: no implicit conversion of Integer into String>
p(("é" + "\xff".b rescue $!))
#=> #<Encoding::CompatibilityError: incompatible character encodings: UTF-8 and BINARY (ASCII-8BIT)>
text = +"ab"
p text << 99 << 0x20ac << "!" #=> "abc€!"
p text.concat(text, text).size #=> 15
p [(+"c").prepend("a", "b"), (+"éa").insert(1, "-"), (+"ab").insert(-1, "-"), (+"ab").insert(-3, "-")]
#=> ["abc", "é-a", "ab-", "-ab"]
p(((+"ab").insert(3, "x") rescue $!)) #=> #<IndexError: index 3 out of string>
p(((+"ab").insert(-5, "x") rescue $!)) #=> #<IndexError: index -4 out of string>
p(((+"") << 0xd800 rescue $!)) #=> #<RangeError: invalid codepoint 0xD800 in UTF-8>
p(("".b << 256 rescue $!)) #=> #<RangeError: 256 out of char range>
p ("".encode("us-ascii") << 200).encoding #=> #<Encoding:BINARY (ASCII-8BIT)>
p ["é".ljust(3), "é".rjust(4, "ñb"), "ab".center(7, "*"), "abc".center(-1)]
#=> ["é  ", "ñbñé", "**ab***", "abc"]
p(("a".center(3, "") rescue $!)) #=> #<ArgumentError: zero width padding>
