# File.fnmatch? and its flags.
p %w[c?t c[a-c]t c[^a]t *t* \\cat].map { |pattern| File.fnmatch?(pattern, "cat") }
#=> [true, true, false, true, true]
p [0, File::FNM_DOTMATCH].map { |flags| File.fnmatch?("*", ".hidden", flags) } #=> [false, true]
p %w[*.rb **/*.rb a/*/*.rb].map { |pattern| File.fnmatch?(pattern, "a/b/c.rb", File::FNM_PATHNAME) }
#=> [false, true, true]
p File.fnmatch?("{x,C}AT", "cat", File::FNM_EXTGLOB | File::FNM_CASEFOLD) #=> true
p File.fnmatch?("#{"*a" * 30}b", "a" * 200) #=> false
