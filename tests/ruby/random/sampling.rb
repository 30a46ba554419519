# `shuffle` and `sample` pick the elements that Ruby picks for a seed.
random = Random.new(1)
numbers = (1..30).to_a
p numbers.first(10).shuffle(random:) #=> [3, 10, 7, 5, 1, 4, 2, 8, 9, 6]
p [numbers.sample(random:), numbers.sample(2, random:), numbers.sample(6, random:), [].sample]
#=> [8, [14, 30], [7, 27, 20, 23, 6, 22], nil]
p numbers.sample(12, random:) #=> [21, 13, 2, 18, 23, 10, 30, 17, 26, 6, 24, 1]
p (1..5000).to_a.sample(11, random:) #=> [1032, 4417, 2880, 3610, 1342, 2567, 4419, 736, 440, 4084, 4740]
p((numbers.sample(-1) rescue $!)) #=> #<ArgumentError: negative sample number>
