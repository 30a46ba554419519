# RubyGems' tar writer and reader.
require "rubygems/package"
require "stringio"

long = "#{"deep/" * 30}file"
archive = StringIO.new("".b)
Gem::Package::TarWriter.new(archive) do |tar|
  tar.mkdir("docs", 0o755)
  tar.add_file("docs/a.txt", 0o644) { _1.write("hello") }
  tar.add_file_simple(long, 0o600, 3) { _1.write("abc") }
  tar.add_symlink("link", "docs/a.txt", 0o777)
end
p archive.size #=> 4096

reader = Gem::Package::TarReader.new(StringIO.new(archive.string))
p reader.map { [_1.full_name.size, _1.header.mode.to_s(8), _1.file? && _1.read(2), _1.symlink?] }
#=> [[4, "755", false, false], [10, "644", "he", false], [154, "600", "ab", false], [4, "777", false, true]]
reader.rewind
p reader.seek(long, &:read) #=> "abc"

writer = Gem::Package::TarWriter.new(StringIO.new)
p((writer.add_file_simple("a", 0o644, 1) { _1.write("ab") } rescue $!.message))
#=> "You tried to feed more data than fits in the file."
p((writer.mkdir("a" * 101, 0o755) rescue $!.class)) #=> Gem::Package::TooLongFileName
