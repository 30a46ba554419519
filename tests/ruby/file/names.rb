# Taking paths apart and putting them together.
p %w[/a/b.rb a/b/ / .profile a.tar.gz].map { |path| File.basename(path, ".*") }
#=> ["b", "b", "/", ".profile", "a.tar"]
p [%w[/a/b a //a/b// /].map { |path| File.dirname(path) }, File.dirname("/a/b/c", 2)]
#=> [["/a", ".", "/a", "/"], "/a"]
p %w[a.rb .profile a.b/c a.].map { |path| File.extname(path) } #=> [".rb", "", "", "."]
p [File.join("a/", "/b", ["c", ""]), File.split("/a/b")] #=> ["a/b/c/", ["/a", "b"]]
p [File.expand_path("../x/./y", "/a/b"), File.absolute_path("~", "/a")] #=> ["/a/x/y", "/a/~"]
p((File.basename("a\0") rescue $!)) #=> #<ArgumentError: path name contains null byte>
p((File.join("a", nil) rescue $!)) #=> #<TypeError: no implicit conversion of nil into String>
