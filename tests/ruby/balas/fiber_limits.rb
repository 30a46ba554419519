# A fiber's stack grows as the main one does, and the fiber scheduler is refused.
def depth(count) = count == 0 ? Fiber.yield(:bottom) : 1 + depth(count - 1)
deep = Fiber.new { depth(9_000) }
p deep.resume #=> :bottom
GC.start
p deep.resume(0) #=> 9000

def endless = endless
begin
  Fiber.new { endless }.resume
rescue SystemStackError => error
  p error #=> #<SystemStackError: stack level too deep>
end

begin
  Fiber.set_scheduler(Object.new)
rescue NotImplementedError => error
  puts error.message #=> the fiber scheduler is not supported by balas
end
