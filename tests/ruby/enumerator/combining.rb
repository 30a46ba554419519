# Chains, products and produced sequences are enumerators too.
chain = [1].each + [2, 3]
p [chain.to_a, chain.size, chain.with_index.to_a] #=> [[1, 2, 3], 3, [[1, 0], [2, 1], [3, 2]]]
p (1..2).chain([3]) #=> #<Enumerator::Chain: [1..2, [3]]>
p Enumerator.product(1..2, %i[a b]).then { |pairs| [pairs.size, pairs.to_a] }
#=> [4, [[1, :a], [1, :b], [2, :a], [2, :b]]]
p Enumerator.produce(1) { |n| n > 3 ? raise(StopIteration) : n * 2 }.to_a #=> [1, 2, 4]
p((Enumerator.produce(1) rescue $!)) #=> #<ArgumentError: no block given>
