# Indices that count from the end, in text of several bytes a character.
text = "añ日😀z"
p [-1, -2, -5, -6].map { text[_1] } #=> ["z", "😀", "a", nil]
p [text[-3, 2], text[-2..], text[-4..-3], text[-4...-3], text[-2...], text[-1..-3], text[-6..]]
#=> ["日😀", "😀z", "ñ日", "ñ", "😀z", "", nil]
p "a\xFFé"[-2] #=> "\xFF"
p "añ".encode("UTF-16LE")[-1].encode("UTF-8") #=> "ñ"
grown = +"a"
grown << 233 << "b"
p [grown[-2], grown.ascii_only?, grown.valid_encoding?] #=> ["é", false, true]
