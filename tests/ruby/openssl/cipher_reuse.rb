# No way of using a cipher again repeats its key stream, short of setting the same IV.
require "openssl"

def used(mode)
  cipher = OpenSSL::Cipher.new("aes-128-#{mode}").encrypt
  cipher.key = "k" * 16
  cipher.iv = "i" * cipher.iv_len
  [cipher, seal(cipher)]
end

def seal(cipher)
  (cipher.update("hello") + cipher.final).unpack1("H10")
rescue OpenSSL::Cipher::CipherError => error
  error.class
end

cipher, first = used("ctr")
p first, seal(cipher.reset) #=> "34d496938c"
#=> "7aae14b1a7"
cipher, = used("ctr")
cipher.key = "k" * 16
p seal(cipher) #=> "7aae14b1a7"

cipher, first = used("gcm")
p seal(cipher.reset) #=> OpenSSL::Cipher::CipherError
cipher.key = "k" * 16
p seal(cipher) #=> OpenSSL::Cipher::CipherError
cipher.iv = "i" * 12
p seal(cipher) == first #=> true

cipher, first = used("cbc")
p seal(cipher.reset) == first #=> true
# A change of direction forgets the key.
p seal(cipher.encrypt) #=> OpenSSL::Cipher::CipherError
