# A seed gives the same sequence as in Ruby.
random = Random.new(42)
p [random.rand, random.rand(100), random.rand(2.5), random.rand(1..6), random.rand(1.0..2.0)]
#=> [0.3745401188473625, 92, 0.4585869746654095, 5, 1.5968501614769965]
p [random.rand(2**40), random.rand(10**30), random.bytes(5), random.seed]
#=> [520361034194, 479970832871710028457110779991, "t\xEDmUc", 42]
p [Random.new(2**32).rand(1000), Random.new(-3**50).rand(1000), Random.new(2**64 + 5).rand(1000)]
#=> [973, 383, 240]
p [random.dup == random, Marshal.load(Marshal.dump(random)).rand == random.rand] #=> [true, true]
srand 7
p [rand(10), rand(-10), rand(1...1), Random.rand(10), srand(1)] #=> [4, 9, nil, 6, 7]
p((random.rand(0) rescue $!)) #=> #<ArgumentError: invalid argument - 0>
p((random.rand(1...1) rescue $!)) #=> #<ArgumentError: invalid argument - 1...1>
