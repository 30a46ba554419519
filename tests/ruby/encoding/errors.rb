# A failed conversion says which character or bytes stopped it.
p(("é".encode("us-ascii") rescue $!)) #=> #<Encoding::UndefinedConversionError: U+00E9 from UTF-8 to US-ASCII>
p(("é".b.encode("utf-8") rescue $!))
#=> #<Encoding::UndefinedConversionError: "\xC3" from ASCII-8BIT to UTF-8>
p(("é".b.encode("iso-8859-1") rescue $!))
#=> #<Encoding::UndefinedConversionError: "\xC3" to UTF-8 in conversion from ASCII-8BIT to UTF-8 to ISO-8859-1>
p(("あ".encode("windows-1252") rescue $!))
#=> #<Encoding::UndefinedConversionError: U+3042 to WINDOWS-1252 in conversion from UTF-8 to WINDOWS-1252>
p(("\x81".encode("utf-8", "windows-1252") rescue $!))
#=> #<Encoding::UndefinedConversionError: "\x81" to UTF-8 in conversion from Windows-1252 to UTF-8>
p(("é".encode("binary") rescue $!)) #=> #<Encoding::UndefinedConversionError: U+00E9 from UTF-8 to ASCII-8BIT>
p(("\xff".encode("utf-16le") rescue $!)) #=> #<Encoding::InvalidByteSequenceError: "\xFF" on UTF-8>
p(("\xe2a".encode("utf-16le") rescue $!))
#=> #<Encoding::InvalidByteSequenceError: "\xE2" followed by "a" on UTF-8>
p(("\xe2\x82".encode("utf-16le") rescue $!))
#=> #<Encoding::InvalidByteSequenceError: incomplete "\xE2\x82" on UTF-8>
p(("é".encode("klingon") rescue $!))
#=> #<Encoding::ConverterNotFoundError: code converter not found (UTF-8 to klingon)>
p(("a".encode("utf-8", invalid: :skip) rescue $!))
#=> #<ArgumentError: unknown value for invalid character option>
error = ("€".encode("iso-8859-1") rescue $!)
p [error.error_char, error.source_encoding, error.destination_encoding_name]
#=> ["€", #<Encoding:UTF-8>, "ISO-8859-1"]
error = ("\xe2a".encode("iso-8859-1") rescue $!)
p [error.error_bytes, error.readagain_bytes, error.incomplete_input?] #=> ["\xE2", "a", false]
