# Primes are listed, tested and multiplied back together.
require "prime"

p Prime.first(8) #=> [2, 3, 5, 7, 11, 13, 17, 19]
p Prime.each(20).to_a #=> [2, 3, 5, 7, 11, 13, 17, 19]
p Prime.each(100_000).count #=> 9592
p Prime.lazy.select { |n| n % 10 == 7 }.first(3) #=> [7, 17, 37]
p [1, 2, 91, 97, 3_215_031_751, 2**61 - 1].map(&:prime?) #=> [false, true, false, true, false, true]
p(-360.prime_division) #=> [[-1, 1], [2, 3], [3, 2], [5, 1]]
p Integer.from_prime_division([[2, 3], [7, 1]]) #=> 56
p Prime::Generator23.new.first(7) #=> [2, 3, 5, 7, 11, 13, 17]
p((0.prime_division rescue $!.class)) #=> ZeroDivisionError
