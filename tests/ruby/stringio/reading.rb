# Reading moves a position that counts bytes.
require "stringio"

io = StringIO.new("añb\r\ntwo\n\n\nend")
p [io.gets(2).bytes, io.pos, io.gets(chomp: true), io.gets(""), io.lineno]
#=> [[97, 195, 177], 3, "b", "two\n\n\n", 3]
io.ungetc("!")
p [io.getc, io.read(2), io.read, io.read, io.read(1), io.eof?] #=> ["!", "en", "d", "", nil, true]
p((io.readline rescue $!)) #=> #<EOFError: end of file reached>
io.close_read
p((io.read rescue $!)) #=> #<IOError: not opened for reading>
