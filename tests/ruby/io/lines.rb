# Where gets ends a line: separators, paragraphs, limits and chomp.
def reading(text)
  IO.pipe("UTF-8") do |reader, writer|
    writer << text
    writer.close
    yield reader
  end
end

p reading("a\r\nb\nc") { |io| io.readlines(chomp: true) } #=> ["a", "b", "c"]
p reading("a--b--") { |io| io.each_line("--").to_a } #=> ["a--", "b--"]
p reading("\n\none\ntwo\n\n\n\nthree\n") { |io| io.readlines("") } #=> ["one\ntwo\n\n", "three\n"]
p reading("ab\ncd") { |io| [io.gets(nil), io.gets] } #=> ["ab\ncd", nil]
p reading("aéb\n") { |io| io.readlines(2).map(&:bytesize) } #=> [3, 2]
p reading("x\ny\n") { |io| io.gets && io.gets && [$_, $., io.lineno, io.eof?] } #=> ["y\n", 2, 2, true]
p((reading("", &:readline) rescue $!)) #=> #<EOFError: end of file reached>
p reading("é!") { |io| [io.getc.bytesize, io.ungetc("?"), io.read(1), io.readbyte, io.read(1), io.read] }
#=> [2, nil, "?", 33, nil, ""]
