# No wait stops the other threads, and busy threads do not starve one that waits.
require "timeout"
require "io/nonblock"

reader, writer = IO.pipe
writer.nonblock = false
collector = Thread.new { reader.read.size }
writer.write("x" * 200_000)
writer.close
p collector.value #=> 200000

reader, writer = IO.pipe
writer.nonblock = false
p((Timeout.timeout(0.05) { writer.write("x" * 1_000_000) } rescue $!.class)) #=> Timeout::Error

# Two threads that keep waking each other never leave the scheduler idle.
ping, pong = Queue.new, Queue.new
players = [Thread.new { loop { ping << 1; pong.pop } }, Thread.new { loop { pong << ping.pop } }]
puts `sleep 0.05; echo heard` #=> heard
players.each(&:kill)

# An error that is sent to a thread is not caused by the one that it is handling.
handler = Thread.new do
  raise "first"
rescue
  begin
    sleep
  rescue => error
    error.cause
  end
end
Thread.pass until handler.stop?
handler.raise "second"
p handler.value #=> nil
