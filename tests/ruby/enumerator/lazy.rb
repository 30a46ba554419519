# A lazy enumerator pulls one element at a time through its steps.
naturals = (1..).lazy
p naturals.map { it * 3 }.select(&:even?).reject { it == 12 }.first(3) #=> [6, 18, 24]
p naturals.filter_map { it * it if it.odd? }.drop(1).take(2).to_a #=> [9, 25]
p naturals.flat_map { [it, -it] }.take(3).force #=> [1, -1, 2]
p naturals.flat_map { |count| (1..).lazy.take(count) }.first(4) #=> [1, 1, 2, 1]
p naturals.drop_while { it < 3 }.take_while { it < 6 }.to_a #=> [3, 4, 5]
p naturals.uniq { it % 3 }.first(3) #=> [1, 2, 3]
p naturals.zip(%w[a], (7..8).each).first(3) #=> [[1, "a", 7], [2, nil, 8], [3, nil, nil]]
p naturals.with_index(5).first(2) #=> [[1, 5], [2, 6]]
p naturals.each_slice(2).map(&:sum).first(2) #=> [3, 7]
p naturals.chunk_while { |_, second| second % 3 != 1 }.map(&:size).first(2) #=> [3, 3]
p [nil, 1].lazy.compact.to_a #=> [1]
p %w[ab cd].lazy.grep(/(.)d/) { $1 }.to_a #=> ["c"]
p({ a: 1 }.lazy.map { |key, value| [value, key] }.to_a) #=> [[1, :a]]
p naturals.take(3).eager.map { it + 1 } #=> [2, 3, 4]

pulled = []
watched = naturals.map { pulled << it }
watched.take(2).to_a
watched.take(0).to_a
p pulled #=> [1, 2]

p (1..9).lazy.map {}.drop(2).take(20).size, (1..9).lazy.select {}.size
#=> 7
#=> nil
p (1..3).lazy.map {}.take(2)
#=> #<Enumerator::Lazy: #<Enumerator::Lazy: #<Enumerator::Lazy: 1..3>:map>:take(2)>
p Enumerator::Lazy.new(1..3) { |out, number| out << number << 0 }.first(3) #=> [1, 0, 2]
p naturals.map { it * 2 }.then { [it.next, it.next] } #=> [2, 4]
p((naturals.map rescue $!)) #=> #<ArgumentError: tried to call lazy map without a block>
p((naturals.take(-1) rescue $!)) #=> #<ArgumentError: attempt to take negative size>
