# Dir.glob sorts what it finds, and passes over hidden names unless asked.
require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.chdir(folder) do
    %w[lib lib/deep .git].each { |name| Dir.mkdir(name) }
    %w[z.rb a.txt lib/b.rb lib/deep/c.txt .git/d.rb].each { |name| File.write(name, "") }
    p Dir["**/*.rb"] #=> ["lib/b.rb", "z.rb"]
    p Dir["*.{rb,txt}"] #=> ["z.rb", "a.txt"]
    p Dir["**/*.{rb,txt}"] #=> ["a.txt", "lib/b.rb", "lib/deep/c.txt", "z.rb"]
    p [Dir["**/"], Dir["*/"]] #=> [["lib/", "lib/deep/"], ["lib/"]]
    p Dir.glob("*", File::FNM_DOTMATCH) #=> [".", ".git", "a.txt", "lib", "z.rb"]
    p Dir.glob(["*.rb", "deep/*", "none"], base: "lib") #=> ["b.rb", "deep/c.txt"]
    p [Dir.children("lib").sort, Dir.open("lib") { |open| open.each.to_a.sort }]
    #=> [["b.rb", "deep"], [".", "..", "b.rb", "deep"]]
    p((Dir.rmdir("lib") rescue $!)) #=> #<Errno::ENOTEMPTY: Directory not empty @ dir_s_rmdir - lib>
  end
end
