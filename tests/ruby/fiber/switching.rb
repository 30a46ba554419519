# Values, exceptions and control pass between fibers.
echo = Fiber.new do |first, second|
  got = Fiber.yield(first + second)
  Fiber.yield(got, :again)
  :last
end
p [echo.resume(1, 2), echo.resume(:in), echo.alive?, echo.resume, echo.alive?]
#=> [3, [:in, :again], true, :last, false]
p((echo.resume rescue $!)) #=> #<FiberError: attempt to resume a terminated fiber>
p((Fiber.yield rescue $!)) #=> #<FiberError: attempt to yield on a not resumed fiber>
p((Fiber.new { Fiber.current.resume }.resume rescue $!))
#=> #<FiberError: attempt to resume the current fiber>
p((Fiber.new { raise "inside" }.resume rescue $!)) #=> #<RuntimeError: inside>
p((Fiber.new { break }.resume rescue $!)) #=> #<LocalJumpError: break from proc-closure>
p((Fiber.new { throw :out }.resume rescue $!)) #=> #<UncaughtThrowError: uncaught throw :out>

root = Fiber.current
p((Fiber.new { root.resume }.resume rescue $!)) #=> #<FiberError: attempt to resume a resuming fiber>
second = Fiber.new { |value| root.transfer(value * 2) }
p Fiber.new { second.transfer(21) }.transfer #=> 42
p((second.resume rescue $!)) #=> #<FiberError: attempt to resume a transferring fiber>

guarded = Fiber.new do
  Fiber.yield
rescue IOError => error
  Fiber.yield("rescued #{error.message}")
ensure
  puts "cleaned"
end
p((guarded.raise("early") rescue $!)) #=> #<FiberError: cannot raise exception on unborn fiber>
guarded.resume
p guarded.raise(IOError, "late") #=> "rescued late"
p $! #=> nil
p guarded.kill.alive?
#=> cleaned
#=> false
