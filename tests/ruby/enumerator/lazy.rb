# A lazy chain pulls only what is asked for, and starts afresh on every run.
pulled = 0
squares = (1..).lazy.map { |n| pulled += 1; n * n }.select(&:even?).take(2)
p [squares.to_a, squares.force, pulled] #=> [[4, 16], [4, 16], 8]
p (1..3).lazy.map { |n| n }.drop(1)
#=> #<Enumerator::Lazy: #<Enumerator::Lazy: #<Enumerator::Lazy: 1..3>:map>:drop(1)>
p (1..).lazy.flat_map { |n| [n, n] }.uniq.zip(%i[a]).with_index(1).first(2) #=> [[[1, :a], 1], [[2, nil], 2]]
p (1..).lazy.each_slice(2).map(&:sum).take_while { |n| n < 9 }.eager.to_a #=> [3, 7]
p %w[ab cd].lazy.grep(/c(.)/) { $1 }.to_a #=> ["d"]
p (1..9).lazy.drop(2).take(20).size #=> 7
p(((1..3).lazy.map rescue $!)) #=> #<ArgumentError: tried to call lazy map without a block>
