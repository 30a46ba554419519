# The operators that are done in line give what the methods give, and notice when they are redefined.
big = 2**62
p [big - 1 + 1, -big - 1, (big - 1) * 4, 1 << 62, -1 << 63]
#=> [4611686018427387904, -4611686018427387905, 18446744073709551612, 4611686018427387904, -9223372036854775808]
p [7 / 2, -7 / 2, 7 / -2, -7 % 3, 7 % -3, -9 >> 1, 5 >> 70] #=> [3, -4, -4, 2, -2, -5, 0]
p [1 + 0.5, 0.5 * 4, 1 / 2.0, 0.0 * -1, 1e308 * 10, 1e-320 + 0] #=> [1.5, 2.0, 0.5, -0.0, Infinity, 1.0e-320]
p [1 == 1.0, 1 != 1.0, 2**53 + 1 > 2.0**53, nil == false, :a != "a", "a" == "a"]
#=> [true, false, true, false, true, true]
nan = 0.0 / 0
p [nan == nan, nan != nan, nan < 1] #=> [false, true, false]
p((1 / 0 rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p(([1].freeze << 2 rescue $!)) #=> #<FrozenError: can't modify frozen Array: [1]>

def sum = 1 + 2
p sum #=> 3
class Integer
  alias plus +
  def +(other) = 42
end
p sum #=> 42
class Integer
  alias + plus
end

class NilClass
  def ! = :negated
end
p !nil #=> :negated
Array.prepend(Module.new { def [](index) = :prepended })
p [1][0] #=> :prepended
