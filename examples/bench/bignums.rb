# Factorials, Fibonacci numbers and modular powers, a few hundred digits long.
size = Integer(ARGV[0] || 1500)

modulus = 2**521 - 1
checksum = 0
size.times do |round|
  factorial = (1..200 + round % 50).inject(1) { |product, n| product * n }
  a, b = 0, 1
  600.times { a, b = b, a + b }
  checksum = (checksum + factorial / a + b.pow(65_537, modulus) + factorial.to_s.size) % modulus
end
puts checksum
