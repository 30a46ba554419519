# Pathnames join, clean and relate as text, and reach the files that they name.
require "pathname"
require "tmpdir"

path = Pathname("/usr/lib/../bin/tool.tar.gz")
p [path.cleanpath, path.basename(".gz"), path.extname, path.sub_ext(".xz").basename]
#=> [#<Pathname:/usr/bin/tool.tar.gz>, #<Pathname:tool.tar>, ".gz", #<Pathname:tool.tar.xz>]
p [%w[a/b ../c], %w[a ../..], %w[/ ..], %w[. a], %w[a /b], %w[a/ ./b/]].map { |x, y| (Pathname(x) + y).to_s }
#=> ["a/c", "..", "/", "a", "/b", "a/b/"]
p Pathname("a").join("b", "/c", "d") #=> #<Pathname:/c/d>
p Pathname("/a/b/c").relative_path_from("/a/x") #=> #<Pathname:../b/c>
p((Pathname("a").relative_path_from("/") rescue $!)) #=> #<ArgumentError: different prefix: "" and "/">
p Pathname("/a/b").ascend.map(&:to_s) #=> ["/a/b", "/a", "/"]
p Pathname("a/./b/../").cleanpath(true) #=> #<Pathname:a/b/..>
p Pathname("v12").sub(/(\d+)/) { ($1.to_i + 1).to_s } #=> #<Pathname:v13>
p %w[a.b a/b a].map { |name| Pathname(name) }.sort.map(&:to_s) #=> ["a", "a/b", "a.b"]

Dir.mktmpdir do |name|
  root = Pathname(name)
  (root / "x/y").mkpath
  (root / "x/note.txt").write("one\ntwo\n")
  p root.glob("**/*.txt").map { |found| found.readlines(chomp: true) } #=> [["one", "two"]]
  p root.find.map { |found| found.relative_path_from(root).to_s } #=> [".", "x", "x/note.txt", "x/y"]
  p [(root / "x/y").empty?, (root / "x").children(false).sort]
  #=> [true, [#<Pathname:note.txt>, #<Pathname:y>]]
  (root / "x").rmtree
  p root.children #=> []
end

p %w[a-b a/b a a.b].map { Pathname(_1) }.sort.map(&:to_s) #=> ["a", "a/b", "a-b", "a.b"]
p [Pathname("a") <=> "a", Class.new(Pathname).new("b") <=> Pathname("a"), Pathname("a") <=> nil]
#=> [nil, 1, nil]
