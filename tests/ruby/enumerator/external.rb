# `next` and `peek` walk an enumerator from outside, and `loop` ends when it does.
numbers = [1, 2]
walk = numbers.each
p [walk.next, walk.peek, walk.next] #=> [1, 2, 2]
numbers << 3
p walk.next #=> 3
p((walk.next rescue [$!, $!.result])) #=> [#<StopIteration: iteration reached an end>, [1, 2, 3]]
p walk.rewind.next #=> 1
p((walk.dup rescue $!)) #=> #<TypeError: can't copy execution context>

shapes = Enumerator.new do |out|
  out.yield
  out.yield(nil)
  out.yield(1, 2)
  out.yield([1, 2])
  :finished
end
p Array.new(4) { shapes.next_values } #=> [[], [nil], [1, 2], [[1, 2]]]
shapes.rewind
p Array.new(4) { shapes.next } #=> [nil, nil, [1, 2], [1, 2]]
p loop { shapes.next } #=> :finished

mapper = [1, 2].map
mapper.next
mapper.feed(:one)
p((mapper.feed(:again) rescue $!)) #=> #<TypeError: feed value already set>
mapper.next
p((mapper.next rescue $!.result)) #=> [:one, nil]

flaky = Enumerator.new do |out|
  out << :first
  raise "broken"
end
p [flaky.next, (flaky.next rescue $!), flaky.next] #=> [:first, #<RuntimeError: broken>, :first]
