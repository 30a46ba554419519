# Digests, HMAC, key derivation and comparison.
require "openssl"

def failure = (yield rescue "#{$!.class}: #{$!.message}")
def short(bytes) = bytes.unpack1("H16")

p %w[md5 SHA1 sha224 sha384 SHA512-256].map { short(OpenSSL::Digest.digest(_1, "salt")) }
#=> ["ceb20772e0c9d240", "b295d117135a9763", "80afaaa043f22b53", "1b142cd342d1922d", "1b56e2dc5d353404"]
running = OpenSSL::Digest::SHA256.new("sa")
p [running.dup << "lt", running].map { short(_1.digest) }
#=> ["63479ad69a090b25", "4cf6829aa93728e8"]
p [running.name, running.block_length, running.digest_length] #=> ["SHA256", 64, 32]
p OpenSSL::Digest::SHA1.hexdigest("salt") == Digest::SHA1.hexdigest("salt") #=> true

mac = OpenSSL::HMAC.new("k" * 200, OpenSSL::Digest.new("SHA512")) << "te" << "xt"
p [short(mac.digest), short(mac.reset.digest)] #=> ["1e035a94da201ddf", "25817dd748c9446b"]
p OpenSSL::HMAC.base64digest("SHA1", "", "text") #=> "8/J29QAWRAE9vSAvGFS9YfkSPQ8="

p [1, 5000].map { short(OpenSSL::PKCS5.pbkdf2_hmac("phrase", "salt", _1, 40, "SHA256")) }
#=> ["0ffd4edd4e537852", "18776a6ecc065b3f"]
p short(OpenSSL::KDF.hkdf("secret", salt: "s", info: "i", length: 70, hash: "SHA1"))
#=> "23e7466fc8ef3e60"
puts failure { OpenSSL::KDF.pbkdf2_hmac("a", salt: "", iterations: 0, length: 1, hash: "sha1") }
#=> OpenSSL::KDF::KDFError: PKCS5_PBKDF2_HMAC: invalid iteration count

p [OpenSSL.secure_compare("ab", "abc"), OpenSSL.fixed_length_secure_compare("ab", "ab")]
#=> [false, true]
puts failure { OpenSSL.fixed_length_secure_compare("a", "ab") }
#=> ArgumentError: inputs must be of equal length
p Array.new(2) { OpenSSL::Random.random_bytes(16) }.uniq.map(&:size) #=> [16, 16]
