# A new fiber inherits a copy of the storage, and has thread-locals of its own.
Fiber[:user] = "ann"
Thread.current[:request] = 1
Fiber.new do
  p [Fiber[:user], Thread.current[:request]] #=> ["ann", nil]
  Fiber[:user] = "bob"
end.resume
p Fiber[:user] #=> "ann"
p Fiber.new(storage: { role: :admin }) { Fiber.current.storage }.resume #=> {role: :admin}
p((Fiber.new(storage: 1) {} rescue $!)) #=> #<TypeError: storage must be a hash>
p [Fiber.blocking?, Fiber.new { Fiber.blocking? }.resume] #=> [1, false]
