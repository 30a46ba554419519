# OpenSSL: digests, HMAC, key derivation, AES and TLS clients. The Rust half defines Backend.
require "digest"
require "ipaddr"
require "socket"

module OpenSSL
  VERSION = "3.3.0".freeze
  # Programs compare these to choose an API, and it is OpenSSL 3.0's that is followed here.
  OPENSSL_VERSION = "OpenSSL 3.0.0 (compatible; balas with rustls)".freeze
  OPENSSL_LIBRARY_VERSION = OPENSSL_VERSION
  OPENSSL_VERSION_NUMBER = 0x3000_0000
  OPENSSL_FIPS = false

  class OpenSSLError < StandardError
  end

  module Backend
    def self.string(value)
      String.try_convert(value) or
        raise TypeError,
              "no implicit conversion of #{value.nil? ? "nil" : value.class} into String"
    end

    def self.refuse(what) = raise(NotImplementedError, "#{what} is not supported by balas")

    # Gives a class methods that raise by name.
    def self.leave_out(owner, *names)
      label = owner.singleton_class? ? "#{owner.attached_object}." : "#{owner}#"
      names.each { |name| owner.define_method(name) { |*| Backend.refuse("#{label}#{name}") } }
    end

    # Gives a class settings that can only stay as they are.
    def self.fix_settings(owner, **settings)
      settings.each do |name, fixed|
        owner.define_method(name) { fixed }
        owner.define_method(:"#{name}=") do |value|
          Backend.refuse("#{owner}##{name}=") unless value.nil? || value == fixed
        end
      end
    end
  end
  private_constant :Backend

  module Random
    class RandomError < OpenSSLError
    end

    module_function

    def random_bytes(count) = ::Random.urandom(count)
    def status? = true

    Backend.leave_out(singleton_class, :seed, :random_add, :load_random_file, :write_random_file)
  end

  class << self
    def errors = []
    def Digest(name) = Digest.const_get(name)

    def secure_compare(left, right)
      hashes = [left, right].map { Digest.digest("SHA256", _1) }
      fixed_length_secure_compare(*hashes) && left == right
    end

    def fips_mode = false
    def debug = false

    def fips_mode=(on)
      Backend.refuse("OpenSSL.fips_mode=") if on
    end

    def debug=(on)
      Backend.refuse("OpenSSL.debug=") if on
    end
  end
end

require "openssl/digest"
require "openssl/hmac"
require "openssl/kdf"
require "openssl/cipher"
require "openssl/x509"
require "openssl/ssl"
require "openssl/absent"
