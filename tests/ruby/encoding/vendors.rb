# The encodings of vendors, and variants of the common ones.
korean = "한글 똠".encode("CP949")
p korean.bytes, korean.size #=> [199, 209, 177, 219, 32, 140, 99]
#=> 4
p korean.encode("UTF-8"), korean.encoding #=> "한글 똠"
#=> #<Encoding:CP949>
p(("똠".encode("EUC-KR") rescue $!.class)) #=> Encoding::UndefinedConversionError
p "\x8c\x63".dup.force_encoding("EUC-KR").valid_encoding? #=> false
p "中".encode("CP950").bytes, "あ".encode("CP51932").bytes #=> [164, 164]
#=> [164, 162]
p "Az 9".encode("IBM037").bytes #=> [193, 169, 64, 249]
p "Az 9".encode("IBM037").encode("UTF-8") #=> "Az 9"
p "plain".encode("macGreek").encoding #=> #<Encoding:macGreek>
p "é語".dup.force_encoding("UTF8-MAC").codepoints #=> [233, 35486]
p(("é".encode("EUC-JP").encode("UTF-7") rescue $!.class)) #=> Encoding::ConverterNotFoundError
p "éｱあ".encode("ISO-2022-JP", undef: :replace).b #=> "??\e$B$\"\e(B"
p(("é".encode("ISO-2022-JP") rescue $!.class)) #=> Encoding::UndefinedConversionError
