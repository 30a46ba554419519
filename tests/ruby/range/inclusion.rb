# `cover?` compares with the ends, while `include?` on Strings goes through them.
p [(1..5).include?(2.5), (1...5) === 5, (..5).cover?(-9), (1..5) === "a"] #=> [true, false, true, false]
p [("a".."z").include?("bb"), ("a".."z").cover?("bb"), ("aa".."zz").include?("bb")] #=> [false, true, true]
p [(1..5).cover?(2...6), (1...5).cover?(2..5), (1..).cover?(2..)] #=> [true, false, true]
p [(1..5).overlap?(5..6), (1...5).overlap?(5..6), (1..5).overlap?(3...3)] #=> [true, false, false]
p((("a"..).include?("b") rescue $!)) #=> #<TypeError: cannot determine inclusion in beginless/endless ranges>
