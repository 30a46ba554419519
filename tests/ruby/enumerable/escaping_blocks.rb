# The block that a built-in method gives to `each` lives as long as it is kept, in any fiber or thread.
require "timeout"

class Source
  include Enumerable

  def initialize(&body)
    @body = body
  end

  def each(&block) = @body.call(block)
end

def busy(depth) = depth.zero? ? 0 : [depth.to_s, busy(depth - 1)].size

# After the method has returned, it goes on adding to the result.
kept = nil
doubled = Source.new { kept = _1 }.map { _1 * 2 }
kept.call(4)
p doubled #=> [8]

# It can be called from within itself.
p Source.new { (kept = _1).call(2) }.map { |n| n.positive? && kept.call(n - 1); n } #=> [0, 1, 2]

# A fiber is left inside two of them, and the method in which they were written returns.
def leave_in_fiber
  text = "kept" * 2
  inner = Source.new { $saved = _1; Fiber.yield }
  Source.new { |block| ($fiber = Fiber.new { block.call(1) }).resume }.map { inner.map { puts text } }
end
leave_in_fiber
busy(50)
$saved.call(2) #=> keptkept
$fiber.resume
p $fiber.alive? #=> false

# Several threads are inside it at once: each waits there for all the others.
arrived = Queue.new
parallel = Source.new { |block| (1..3).map { |n| Thread.new { block.call(n) } }.each(&:join) }
squares = parallel.map do |n|
  arrived << n
  Thread.pass until arrived.size == 3
  n * n
end
p squares.sort #=> [1, 4, 9]

# A worker finishes although the map that it works for was timed out.
gate = Queue.new
worker = nil
begin
  Timeout.timeout(0.05) do
    Source.new { |block| (worker = Thread.new { block.call(1) }).join }.map do
      puts gate.pop
    ensure
      puts "ensure"
    end
  end
rescue Timeout::Error
  puts "timed out" #=> timed out
end
gate << "finished" #=> finished
worker.join #=> ensure

# The main thread is inside it when the method returns on another thread.
blocks, entered = Queue.new, Queue.new
mapper = Thread.new { Source.new { blocks << _1; entered.pop }.map { entered << 1; mapper.join; :last } }
blocks.pop.call(1)
p mapper.value #=> [:last]

# One that ends its method cannot do so from another thread.
Thread.report_on_exception = false
begin
  Source.new { |block| Thread.new { block.call(1) }.join }.first
rescue LocalJumpError => error
  puts error.message #=> unexpected break
end
