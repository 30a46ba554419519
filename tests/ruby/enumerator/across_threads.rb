# An enumerator that is under way belongs to the thread that started it, whatever it reads.
def elsewhere = Thread.new { yield rescue $! }.value

[[1, 2, 3], 1..3].each do |source|
  items = source.each
  items.next
  p(elsewhere { items.next })
  p items.next
  p(elsewhere { items.rewind.next })
end
#=> #<FiberError: fiber called across threads>
#=> 2
#=> 1
#=> #<FiberError: fiber called across threads>
#=> 2
#=> 1
