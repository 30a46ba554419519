# OpenSSL::HMAC: a digest that only the holder of a key can make.
require "openssl" unless defined?(OpenSSL::OpenSSLError)

module OpenSSL
  class HMACError < OpenSSLError
  end

  class HMAC
    def self.digest(algorithm, key, data) = new(key, algorithm).update(data).digest
    def self.hexdigest(...) = digest(...).unpack1("H*")
    def self.base64digest(...) = [digest(...)].pack("m0")

    def initialize(key, algorithm)
      @keyed = Backend::Hasher.start(Digest.new(algorithm).name, Backend.string(key))
      reset
    end

    def reset
      @hasher = @keyed.copy
      self
    end

    def update(data)
      @hasher.add(data)
      self
    end
    alias << update

    def digest = @hasher.result
    def hexdigest = digest.unpack1("H*")
    alias to_s hexdigest
    alias inspect hexdigest

    def base64digest = [digest].pack("m0")

    def ==(other)
      other.is_a?(HMAC) && digest.bytesize == other.digest.bytesize &&
        OpenSSL.fixed_length_secure_compare(digest, other.digest)
    end

    private

    def initialize_copy(_) = @hasher = @hasher.copy
  end
end
