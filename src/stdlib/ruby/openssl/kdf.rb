# Deriving keys from passwords and from other keys.
require "openssl" unless defined?(OpenSSL::OpenSSLError)

module OpenSSL
  module KDF
    class KDFError < OpenSSLError
    end

    module_function

    def pbkdf2_hmac(password, salt:, iterations:, length:, hash:)
      Backend.pbkdf2(Digest.new(hash).name, password, salt, iterations, length)
    end

    def hkdf(material, salt:, info:, length:, hash:)
      Backend.hkdf(Digest.new(hash).name, material, salt, info, length)
    end

    Backend.leave_out(singleton_class, :scrypt)
  end

  module PKCS5
    module_function

    def pbkdf2_hmac(password, salt, iterations, length, hash)
      KDF.pbkdf2_hmac(password, salt:, iterations:, length:, hash:)
    end

    def pbkdf2_hmac_sha1(password, salt, iterations, length)
      KDF.pbkdf2_hmac(password, salt:, iterations:, length:, hash: "SHA1")
    end
  end
end
