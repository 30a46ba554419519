# Making, copying, freezing and converting strings.
class Label < String; end
p [String.new, String.new.encoding, String.new("é").encoding]
#=> ["", #<Encoding:BINARY (ASCII-8BIT)>, #<Encoding:UTF-8>]
p String.new("a", encoding: "iso-8859-1", capacity: 99).encoding #=> #<Encoding:ISO-8859-1>
p [Label.new("a").dup.class, Label.new("a").to_s.class, Label.new("a").upcase.class]
#=> [Label, String, String]
p [String(12), String(nil), String.try_convert(1), String.try_convert("a")] #=> ["12", "", nil, "a"]
p((String.new(1) rescue $!)) #=> #<TypeError: no implicit conversion of Integer into String>
p((String(BasicObject.new) rescue $!)) #=> #<TypeError: can't convert BasicObject into String>
long = "x" * 100
copy = long.dup
copy << "y"
long.setbyte(0, 65)
p [long.size, copy.size, long.chr, copy.chr] #=> [100, 101, "A", "x"]
p [(-("a" + "b")).equal?(-("ab" * 1)), (-long).frozen?, long.frozen?, (+"a".freeze).frozen?]
#=> [true, true, false, false]
p [copy.replace("é"), copy.dup.clear] #=> ["é", ""]
p(("a".freeze.clear rescue $!)) #=> #<FrozenError: can't modify frozen String: "a">
p(("\xff".to_sym rescue $!)) #=> #<EncodingError: invalid symbol in encoding UTF-8 :"\xFF">
