# Set operations keep the receiver's order and compare by `eql?`, for short arrays and long ones alike.
p [[3, 1, 3, 2] - [1], [3, 1, 3] & [1, 3], [3, 1, 3] | [2, 1], [1, 1.0] - [1]]
#=> [[3, 3, 2], [3, 1], [3, 1, 2], [1.0]]
p [[1, 2, 3].difference([1], [3]), [1, 2, 3].intersection([3, 2], [2]), [1].union([2], [1, 3])]
#=> [[2], [2], [1, 2, 3]]
words = ("a".."z").to_a
p [words - ("c".."z").to_a, (words * 2 & words.reverse) == words, (words | words).size]
#=> [["a", "b"], true, 26]
p [words.intersect?(%w[z]), words.intersect?(words.map(&:upcase))] #=> [true, false]
p [[1, 1.0, "a", "a", [1], [1]].uniq, %w[a B b].uniq(&:downcase), [1, 2].uniq!, [1, 1].uniq!]
#=> [[1, 1.0, "a", [1]], ["a", "B"], nil, [1]]
p (words + words).uniq.first.equal?(words.first) #=> true
