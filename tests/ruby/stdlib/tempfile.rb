# Temporary files and directories are private, and go away when they should.
require "tempfile"

file = Tempfile.new(["no/te", ".txt"])
path = file.path
file.puts "hello"
p [File.basename(path).match?(/\Anote\d{8}-\d+-\w+\.txt\z/), file.size, File.stat(path).mode.to_s(8)]
#=> [true, 6, "100600"]
file.close
p [file.closed?, file.size, file.open.read] #=> [true, 6, "hello\n"]
file.close!
p [file.path, File.exist?(path)] #=> [nil, false]
p File.exist?(Tempfile.create("gone") { |created| created.path }) #=> false
p Tempfile.open { |opened| opened.write("abc") } #=> 3
p((Tempfile.new(1) rescue $!)) #=> #<ArgumentError: unexpected prefix: 1>

directory = Dir.mktmpdir("work") do |root|
  File.write("#{root}/inside", "")
  p File.stat(root).mode.to_s(8) #=> "40700"
  root
end
p File.exist?(directory) #=> false
