# StringIO#gets sets $_ for its caller, and print writes it.
require "stringio"

input = StringIO.new("one\r\ntwo\nthree")
output = StringIO.new
output.print while input.gets(chomp: true)
output.puts 1, [:a, "é"]
p output.string.bytes.size, input.lineno
#=> 18
#=> 3
