# io/nonblock, fcntl and io/console, on a pipe.
require "fcntl"
require "io/console"
require "io/nonblock"
require "io/wait"

reader, writer = IO.pipe
reader.nonblock = false
p [reader.nonblock?, reader.nonblock { reader.fcntl(Fcntl::F_GETFL).allbits?(Fcntl::O_NONBLOCK) }]
#=> [false, true]
p((reader.winsize rescue $!.class)) #=> Errno::ENOTTY
p reader.wait_readable(0) #=> nil
writer.cursor_up(2).erase_line(0).close
p reader.read #=> "\e[2A\e[0K"
