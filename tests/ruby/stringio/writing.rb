# Writing overwrites, pads or appends, by the position and the mode.
require "stringio"

io = StringIO.new(+"hello")
io << "J"
io.pos = 7
io.puts(1, [:a, "b\n"])
p io.string.bytes #=> [74, 101, 108, 108, 111, 0, 0, 49, 10, 97, 10, 98, 10]
p StringIO.new(+"old", "a").tap { |log| log.printf("%02d", 7) }.string #=> "old07"
p StringIO.new(+"old", "w").string #=> ""
p((StringIO.new("fixed".freeze).write("x") rescue $!)) #=> #<IOError: not opened for writing>
p((io.seek(-1) rescue $!)) #=> #<Errno::EINVAL: Invalid argument>
