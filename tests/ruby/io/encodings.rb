# Byte-order marks, transcoding and newline conversion.
require "tmpdir"

Dir.mktmpdir do |folder|
  path = File.join(folder, "text")
  File.binwrite(path, "\xEF\xBB\xBFid\n")
  p File.read(path, encoding: "bom|utf-8").bytes #=> [105, 100, 10]
  File.binwrite(path, "\uFEFFé\nb\n".encode("UTF-16LE"))
  p File.readlines(path, mode: "rb:bom|utf-16le:utf-8").map(&:codepoints) #=> [[233, 10], [98, 10]]
  File.write(path, "é", encoding: "ISO-8859-1")
  p [File.binread(path), File.read(path, encoding: "ISO-8859-1:UTF-8").bytes] #=> ["\xE9", [195, 169]]
  File.open(path, "w", newline: :crlf) { |file| file.puts "a", "b" }
  p [File.binread(path), File.read(path, mode: "rt")] #=> ["a\r\nb\r\n", "a\nb\n"]
  File.binwrite(path, "a\rb\r\nc")
  p File.readlines(path, mode: "rt") #=> ["a\n", "b\n", "c"]
end
