# Damaged data gives an object or an ordinary error, and nesting without end gives SystemStackError.
Pair = Struct.new(:left, :right)
sample = Marshal.dump([1.5, 2**70, "é", :é, { a: 1..2 }, Pair.new(/x/, 1r), Time.at(0, 1, :nsec), IOError.new("x")])
p((0...sample.size).map { |length| Marshal.load(sample[0, length]) rescue $!.class }.uniq) #=> [ArgumentError]

random = Random.new(1)
outcomes = Array.new(3_000) do
  damaged = sample.dup
  random.rand(1..3).times { damaged.setbyte(random.rand(2...damaged.size), random.rand(256)) }
  Marshal.load(damaged)
  :loaded
rescue StandardError
  :refused
end
p outcomes.uniq.sort #=> [:loaded, :refused]

begin
  Marshal.load("\x04\b".b + "[\x06" * 2_000_000)
rescue SystemStackError => error
  p error #=> #<SystemStackError: stack level too deep>
end
