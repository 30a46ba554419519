# A thread that never blocks still gives way, and can be interrupted.
require "timeout"

stop = false
spinner = Thread.new do
  nil until stop
  :stopped
end
sleep 0.01
stop = true
p spinner.value #=> :stopped
p((Timeout.timeout(0.01) { loop {} } rescue $!)) #=> #<Timeout::Error: execution expired>
p Timeout.timeout(5) { :in_time } #=> :in_time

log = []
gate = Queue.new
careful = Thread.new do
  Thread.handle_interrupt(IOError => :never) do
    gate.pop
    log << Thread.pending_interrupt?
  end
rescue IOError => error
  log << error
end
Thread.pass until careful.stop?
careful.raise(IOError, "later")
gate << :go
careful.join
p log #=> [true, #<IOError: later>]

reader, writer = IO.pipe
listener = Thread.new { reader.gets }
Thread.pass until listener.stop?
writer.puts "hello"
p listener.value #=> "hello\n"
