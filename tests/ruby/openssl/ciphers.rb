# AES gives the same bytes whatever pieces the text comes in, and notices damage.
require "openssl"

TEXT = "a note that is longer than two blocks of AES"

def failure = (yield rescue "#{$!.class}: #{$!.message}".strip)

def cipher(name, way, iv_length = nil)
  OpenSSL::Cipher.new(name).public_send(way).tap do |made|
    made.iv_len = iv_length if iv_length
    made.key = "k" * made.key_len
    made.iv = "\xff".b * made.iv_len
  end
end

def through(cipher, text) = text.b.scan(/.{1,7}/mn).map { cipher.update(_1) }.join + cipher.final

%w[aes-128-cbc aes-192-ctr aes-256-gcm].each do |name|
  sealed = through(cipher(name, :encrypt), TEXT)
  puts "#{name} #{sealed.size} #{Digest::MD5.hexdigest(sealed)}"
end
#=> aes-128-cbc 48 36bd4aab45e5a4637186573a7704b468
#=> aes-192-ctr 44 16d6dbad83b497aa14f934a2d12eb204
#=> aes-256-gcm 44 fc7a4edc1ff55116c1889f08f100c89b
p through(cipher("aes256", :decrypt), through(cipher("aes256", :encrypt), TEXT)) == TEXT #=> true

sealing = cipher("aes-128-gcm", :encrypt, 16).tap { _1.auth_data = "header" }
sealed = through(sealing, TEXT)
p [sealed[-4..], sealing.auth_tag].map { _1.unpack1("H*") }
#=> ["26e37173", "266dd94db2a2198ddb4b36fe1309e8fd"]
[["header", sealing.auth_tag], ["header", sealing.auth_tag(12)], ["other", sealing.auth_tag],
 ["header", nil]].each do |header, tag|
  opening = cipher("aes-128-gcm", :decrypt, 16)
  opening.auth_tag = tag if tag
  opening.auth_data = header
  puts failure { through(opening, sealed) == TEXT }
end
#=> true
#=> true
#=> OpenSSL::Cipher::CipherError:
#=> OpenSSL::Cipher::CipherError:

derived = OpenSSL::Cipher::AES.new(128, :CBC).encrypt
derived.pkcs5_keyivgen("phrase", "saltsalt", 3)
p through(derived, "a").unpack1("H*") #=> "5fe6bdf6e4e9f7fcff737cfc0734040e"
puts failure { through(cipher("aes-128-cbc", :decrypt), "x" * 16) }
#=> OpenSSL::Cipher::CipherError: bad decrypt
puts failure { through(cipher("aes-128-cbc", :encrypt).tap { _1.padding = 0 }, "short") }
#=> OpenSSL::Cipher::CipherError: wrong final block length
puts failure { OpenSSL::Cipher.new("aes-128-cbc").key = "short" }
#=> ArgumentError: key must be 16 bytes
