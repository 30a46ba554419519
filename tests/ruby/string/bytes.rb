# Reading and writing single bytes and runs of them.
text = +"héllo"
p [text.bytesize, text.getbyte(1), text.getbyte(-1), text.getbyte(6), text.sum, text.sum(8)]
#=> [6, 195, 111, nil, 795, 27]
p [text.byteslice(1, 2), text.byteslice(1), text.byteslice(3..), text.byteslice(6, 1), text.byteslice(7, 1)]
#=> ["é", "\xC3", "llo", "", nil]
text.setbyte(1, 256 + 65)
p [text, text.valid_encoding?, text.size] #=> ["hA\xA9llo", false, 6]
p((text.setbyte(6, 0) rescue $!)) #=> #<IndexError: index 6 out of string>
p [(+"héllo").bytesplice(1, 2, "e"), (+"abc").bytesplice(0..1, "wxyz", 1..2)] #=> ["hello", "xyc"]
p(((+"é").bytesplice(1, 1, "") rescue $!)) #=> #<IndexError: offset 1 does not land on character boundary>
p(((+"a").bytesplice(3..4, "") rescue $!)) #=> #<RangeError: 3..4 out of range>
p (+"a").append_as_bytes(0xc3, "\xa9".b) #=> "aé"
