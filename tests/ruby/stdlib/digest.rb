# Digests, whole and piece by piece.
require "digest"
require "digest/sha2"

puts Digest::MD5.hexdigest("abc") #=> 900150983cd24fb0d6963f7d28e17f72
puts Digest::SHA1.base64digest("abc") #=> qZk+NkcGgWq6PiVxeFDCbJzQ2J0=
puts Digest::SHA256.hexdigest("a" * 10_000)
#=> 27dd1f61b867b6a0f6e9d8a41c43231de52107e53ae424de8f847b821db4b711
puts Digest::SHA384.hexdigest("")[0, 16] #=> 38b060a751ac9638
puts Digest::SHA2.new(512).update("abc").hexdigest[0, 16] #=> ddaf35a193617aba
running = Digest::MD5.new << "a"
copy = running.dup << "bc"
p [running, copy == Digest::MD5.hexdigest("abc"), copy.size, copy.block_length]
#=> [#<Digest::MD5: 0cc175b9c0f1b6a831c399e269772661>, true, 16, 64]
p copy.reset #=> #<Digest::MD5: d41d8cd98f00b204e9800998ecf8427e>
p((Digest::MD5.hexdigest(1) rescue $!)) #=> #<TypeError: no implicit conversion of Integer into String>
