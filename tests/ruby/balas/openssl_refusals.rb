# What balas lacks of OpenSSL raises by name, and so does a setting that it cannot honour.
require "openssl"

def refused
  yield
rescue NotImplementedError => error
  puts error.message.delete_suffix(" is not supported by balas")
end

class OwnKey < OpenSSL::PKey::RSA
end

refused { OpenSSL::PKey::RSA.new(2048) } #=> OpenSSL::PKey::RSA
refused { OpenSSL::PKey.read("") } #=> OpenSSL::PKey.read
refused { OpenSSL::ASN1::Sequence } #=> OpenSSL::ASN1::Sequence
refused { OpenSSL::Cipher.new("des-ede3-cbc") } #=> The cipher des-ede3-cbc
refused { OpenSSL::Digest.new("SHA3-256") } #=> The digest SHA3-256
refused { OpenSSL::KDF.scrypt("") } #=> OpenSSL::KDF.scrypt
refused { OpenSSL::X509::Certificate.new } #=> Making an OpenSSL::X509::Certificate

context = OpenSSL::SSL::SSLContext.new
refused { context.verify_callback = proc { true } } #=> OpenSSL::SSL::SSLContext#verify_callback=
refused { context.set_params(cert: "mine") } #=> OpenSSL::SSL::SSLContext#cert=
refused { context.ssl_version = :TLSv1 } #=> TLS before version 1.2
refused { context.ciphers = "RC4-SHA" } #=> The list of ciphers RC4-SHA
refused { context.ciphers = "HIGH:!SHA384" } #=> !SHA384 in a list of ciphers
refused { OpenSSL::X509::Store.new.flags = OpenSSL::X509::V_FLAG_CRL_CHECK }
#=> OpenSSL::X509::Store#flags= with 4
