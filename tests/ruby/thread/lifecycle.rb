# A thread runs, sleeps, fails or is killed, and `join` tells which.
Thread.report_on_exception = false
p Thread.new(2, 3) { |left, right| left * right }.value #=> 6

sleeper = Thread.new do
  sleep
  :woken
end
Thread.pass until sleeper.stop?
p [sleeper.status, sleeper.join(0.01), sleeper.wakeup.value, sleeper.status] #=> ["sleep", nil, :woken, false]
p((sleeper.wakeup rescue $!)) #=> #<ThreadError: killed thread>

failing = Thread.new { raise IOError, "lost" }
p((failing.join rescue $!), failing.status)
#=> #<IOError: lost>
#=> nil

victim = Thread.new do
  Fiber.new do
    sleep
  ensure
    puts "fiber cleaned"
  end.resume
end
Thread.pass until victim.stop?
p victim.kill.value
#=> fiber cleaned
#=> nil

p((Thread.current.join rescue $!)) #=> #<ThreadError: Target thread must not be current thread>
p((Thread.new rescue $!)) #=> #<ThreadError: must be called with a block>

begin
  Thread.new do
    Thread.current.abort_on_exception = true
    raise "spreads"
  end
  sleep
rescue => error
  p error #=> #<RuntimeError: spreads>
end

begin
  Queue.new.pop
rescue Exception => error
  p [error.class.name, error.message.lines.first] #=> ["fatal", "No live threads left. Deadlock?\n"]
end

last = Thread.new do
  sleep
ensure
  puts "killed at exit" #=> killed at exit
end
Thread.pass until last.stop?
