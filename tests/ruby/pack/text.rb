# Packing and unpacking padded text, digits and transfer encodings.
p %w[ab ab ab abc].pack("a3A3Z*a"), "ab \0cd\0ef".unpack("A4Z*a*"), %w[0110 0110 4f 4f].pack("B*b*H*h*")
#=> "ab\x00ab ab\x00a"
#=> ["ab", "cd", "ef"]
#=> "`\x06O\xF4"
p "O".unpack("B*"), "O".unpack("b3"), "Ok".unpack("H*"), ["hello"].pack("m"), ["a" * 50].pack("m0")
#=> ["01001111"]
#=> ["111"]
#=> ["4f6b"]
#=> "aGVsbG8=\n"
#=> "YWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWFhYWE="
p ["hello"].pack("u"), ["é = \n"].pack("M"), "aGk=\n".unpack1("m"), "\":&D`\n".unpack1("u"), "=C3=A9=\n".unpack1("M")
#=> "%:&5L;&\\`\n"
#=> "=C3=A9 =3D =\n\n"
#=> "hi"
#=> "hi"
#=> "\xC3\xA9"
p(("aGk".unpack1("m0") rescue $!)) #=> #<ArgumentError: invalid base64>
