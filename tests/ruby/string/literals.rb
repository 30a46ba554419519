# inspect and dump write a string as a literal, and undump reads one back.
p "a\"\\\n\t\e\0\x7f" #=> "a\"\\\n\t\e\u0000\u007F"
p '#{a} #$b #@c #d' #=> "\#{a} \#$b \#@c #d"
p ["é\u200b".inspect.size, "\u0378\u2028", "\xe2\x82", "é".b, "\0".b]
#=> [4, "\u0378\u2028", "\xE2\x82", "\xC3\xA9", "\x00"]
p ["é".encode("iso-8859-1"), "aé".encode("utf-16le"), "あ".encode("euc-jp")]
#=> ["\xE9", "a\u00E9", "\x{A4A2}"]
puts "é😀\n\xff\#{".dump #=> "\u00E9\u{1F600}\n\xFF\#{"
puts "a".encode("utf-16le").dump #=> "a\x00".dup.force_encoding("UTF-16LE")
p ["é😀\n\#{", "\xff\0", "a".encode("utf-16le")].map { |text| text.dump.undump == text } #=> [true, true, true]
p(('"a'.undump rescue $!)) #=> #<RuntimeError: unterminated dumped string>
p(('"\u12"'.undump rescue $!)) #=> #<RuntimeError: invalid Unicode escape>
