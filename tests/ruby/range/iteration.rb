# A Range goes through Integers, Strings, Symbols and anything with `succ`.
p [(1...4).to_a, ("y".."ab").to_a, (:a..:c).to_a, (1..).first(2), (1..3.5).to_a]
#=> [[1, 2, 3], [], [:a, :b, :c], [1, 2], [1, 2, 3]]
p [(1...4).reverse_each.to_a, (..3).reverse_each.first(2), (2**64..2**64 + 1).to_a]
#=> [[3, 2, 1], [3, 2], [18446744073709551616, 18446744073709551617]]
p [(1..10).step(4).to_a, (1.0...2.0).step(0.5).to_a, (10..1).step(-4).to_a, (1..10) % 3]
#=> [[1, 5, 9], [1.0, 1.5], [10, 6, 2], ((1..10).%(3))]
p [("a".."e").step(2).to_a, ("a".."aaa").step("a").to_a] #=> [["a", "c", "e"], ["a", "aa", "aaa"]]
p (Time.utc(2024)..Time.utc(2024, 1, 3)).step(86_400).map(&:day) #=> [1, 2, 3]
p(((1.0..2).each {} rescue $!)) #=> #<TypeError: can't iterate from Float>
p(((1..).to_a rescue $!)) #=> #<RangeError: cannot convert endless range to an array>
p(((1..3).step(0) {} rescue $!)) #=> #<ArgumentError: step can't be 0>
