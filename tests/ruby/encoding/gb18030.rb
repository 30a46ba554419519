# GB18030 has characters of one, two and four bytes.
p "a中😀".encode(Encoding::GB18030).then { [_1.chars.map(&:bytesize), _1.encode("UTF-8")] } #=> [[1, 2, 4], "a中😀"]
