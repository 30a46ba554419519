# Random tokens have the documented shapes and bounds.
require "securerandom"

p [SecureRandom.hex.size, SecureRandom.hex(3).size, SecureRandom.base64(3).size, SecureRandom.bytes(5).size]
#=> [32, 6, 4, 5]
p SecureRandom.uuid.match?(/\A\h{8}-\h{4}-4\h{3}-[89ab]\h{3}-\h{12}\z/) #=> true
p (SecureRandom.uuid_v7.delete("-")[0, 12].hex / 1000 - Time.now.to_i).abs < 600 #=> true
p SecureRandom.alphanumeric(200, chars: %w[a b]).chars.uniq.sort #=> ["a", "b"]
p SecureRandom.urlsafe_base64(40).match?(/\A[\w-]{54}\z/) #=> true
p Array.new(300) { SecureRandom.random_number(3) }.uniq.sort #=> [0, 1, 2]
p Array.new(300) { SecureRandom.rand(5..7) }.uniq.sort #=> [5, 6, 7]
p SecureRandom.random_number.class #=> Float
p((SecureRandom.random_number("x") rescue $!)) #=> #<ArgumentError: invalid argument - x>
p Random.new(1).hex(4) == Random.new(1).hex(4) #=> true

# A seeded generator gives the characters that it does in Ruby.
require "random/formatter"
p [Random.new(1).alphanumeric(12), Random.new(1).alphanumeric(5), Random.new(1).alphanumeric(0)]
#=> ["Ji6hwqd4D1lx", "Ji6hw", ""]
p Random.new(2).alphanumeric(40, chars: %w[a b]) #=> "aaabababaabbbabababbbaabbbbbabbabbbbaaaa"

p [SecureRandom.alphanumeric.encoding, SecureRandom.alphanumeric(2, chars: %w[é é])]
#=> [#<Encoding:US-ASCII>, "éé"]
