# `when` tests in order, whether its patterns are literals or not.
def kind(value)
  case value
  when 1, :one, "one" then :first
  when nil, true then :special
  when 1 then :unreachable
  when 2..3, *[7, 8] then :listed
  when /^t/ then :text
  when 9 then :nine
  else :other
  end
end
p [1, 1.0, :one, "one", nil, true, 2.5, 8, "two", 9, 9.0, false].map { kind(it) }
#=> [:first, :first, :first, :first, :special, :special, :listed, :listed, :text, :nine, :nine, :other]
p(case when false then 1 when 2 then 3 end) #=> 3

def shape(value)
  case value
  in [] then :empty
  in [Integer => only] if only > 0 then :positive
  in [*, :mark, after, *] then after
  in { name: String => name, **nil } then name
  in { name:, **rest } then rest
  in Integer | Float then :number
  end
end
p [[], [1], [0, :mark, 5], { name: "a" }, { name: "a", age: 1 }, 2.0].map { shape(it) }
#=> [:empty, :positive, 5, "a", {age: 1}, :number]
p((shape([0]) rescue $!)) #=> #<NoMatchingPatternError: [0]>
p((({ a: 1 } => { b: }) rescue $!)) #=> #<NoMatchingPatternKeyError: {a: 1}: key not found: :b>
p((([1, 2] => [a]) rescue $!))
#=> #<NoMatchingPatternError: [1, 2]: [1, 2] length mismatch (given 2, expected 1)>
p((5 in String)) #=> false
p (1..9).select { |n| true if (n % 4 == 1)..(n % 2 == 0) } #=> [1, 2, 5, 6, 9]
