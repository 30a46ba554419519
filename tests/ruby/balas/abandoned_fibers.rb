# Fibers and enumerators that nothing can resume give their stacks back, even when their blocks close over them.
# There are more of each kind than the system has mappings for, and no `ensure` clause runs.
ensured = 0
40_000.times do
  fiber = Fiber.new do
    Fiber.yield
  ensure
    ensured += 1
  end
  fiber.resume
end
p ensured #=> 0

p(40_000.times.sum do
  ones = Enumerator.new { |out| loop { out << 1 } }
  ones.next
end) #=> 40000

p(40_000.times.sum do
  doubled = Enumerator.new { |out| [1, 2].each { out << it } }.lazy.map { it * 2 }
  doubled.next
end) #=> 80000

p(40_000.times.sum do
  indexed = Enumerator.new { |out| out << :only }.with_index(1)
  indexed.next.last
end) #=> 40000

p(40_000.times.sum do
  chain = [1].each + [2]
  chain.next
end) #=> 40000

p(40_000.times.sum do
  passed = Enumerator.new { |out| [1].each(&proc { out << it }) }
  passed.next
end) #=> 40000

p(40_000.times.sum do
  rescuing = Enumerator.new { |out| raise rescue out << 1 }
  rescuing.next
end) #=> 40000

p(40_000.times.sum do
  slices = Enumerator.new { |out| out << 1 }.each_slice(1)
  slices.next.first
end) #=> 40000
