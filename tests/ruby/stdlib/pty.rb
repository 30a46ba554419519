# A program on a pseudo-terminal, and a dialogue with it.
require "expect"
require "pty"

reader, writer, pid = PTY.spawn("sh", "-c", 'printf "name? "; read name </dev/tty; echo "hi $name"; exit 3')
p reader.expect("name? ", 20) #=> ["name? "]
p reader.expect("hi", 0.01), PTY.check(pid)
#=> nil
#=> nil
writer.puts "Ann"
p reader.expect(/hi (\w+)\r/, 20).last #=> "Ann"
begin
  sleep 0.01 until PTY.check(pid, true)
rescue PTY::ChildExited => error
  p error.status.exitstatus #=> 3
end

# Waiting for a terminal lets other threads run.
PTY.open do |master, slave|
  line = Thread.new { master.gets }
  Thread.pass until line.stop?
  slave.puts "late"
  p slave.tty?, line.value
  #=> true
  #=> "late\r\n"
end

begin
  PTY.spawn("/no/such/program")
rescue Errno::ENOENT => error
  p error.class #=> Errno::ENOENT
end
