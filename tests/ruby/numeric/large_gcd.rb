# The greatest common divisor of large numbers agrees with Euclid's plain method.
random = Random.new(7)
euclid = ->(a, b) { b.zero? ? a : euclid.(b, a % b) }
wrong = 300.times.count do
  common, left, right = Array.new(3) { random.rand(1 << random.rand(1..600)) }
  (-left * common).gcd(right * common) != euclid.(left * common, right * common)
end
p wrong #=> 0
p (2**400 - 1).gcd(2**300 - 1) == 2**100 - 1 #=> true
