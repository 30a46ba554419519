# A pipe that is full or empty lets other threads run.
reader, writer = IO.pipe
p reader.read_nonblock(1, exception: false), IO.select([reader], nil, nil, 0)
#=> :wait_readable
#=> nil
p((reader.read_nonblock(1) rescue $!.is_a?(IO::WaitReadable))) #=> true
producer = Thread.new do
  writer.write("x" * 300_000)
  writer.close
end
p reader.read.size #=> 300000
producer.join

reader, writer = IO.pipe
reader.close
p((writer.write("x") rescue $!)) #=> #<Errno::EPIPE: Broken pipe>
