# The encoding of a Regexp, and the subjects that it can meet.
p [/a/, /é/, /\u00e9/, /\xFF/n, /a/u, /a/e].map { [_1.encoding.name, _1.fixed_encoding?] }
#=> [["US-ASCII", false], ["UTF-8", true], ["UTF-8", true], ["ASCII-8BIT", true], ["UTF-8", true], ["EUC-JP", true]]
p "é".b.scan(/./).size, "\xFF\x00".b =~ /\x00/, "é".b.match?(/[[:alpha:]]/)
#=> 2
#=> 1
#=> false
p "éa".encode("ISO-8859-1")[/[[:alpha:]]+/].bytes, "日本a".encode("EUC-JP").match(/(.)a/).byteoffset(1)
#=> [233, 97]
#=> [2, 4]
p(("\xFF" =~ /a/ rescue $!)) #=> #<ArgumentError: invalid byte sequence in UTF-8>
p(("é".b =~ /é/ rescue $!))
#=> #<Encoding::CompatibilityError: incompatible encoding regexp match (UTF-8 regexp with BINARY (ASCII-8BIT) string)>
