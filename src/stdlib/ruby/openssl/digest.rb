# OpenSSL::Digest: a hash function chosen by name.
require "openssl" unless defined?(OpenSSL::OpenSSLError)

module OpenSSL
  class Digest < ::Digest::Class
    class DigestError < OpenSSLError
    end

    BLOCK_LENGTHS = {
      "MD5" => 64, "SHA1" => 64, "SHA224" => 64, "SHA256" => 64, "SHA384" => 128, "SHA512" => 128,
      "SHA512-224" => 128, "SHA512-256" => 128
    }.freeze
    # The digests of OpenSSL's that we lack, which the backend refuses by name.
    OTHERS = /\A(MD[24]|MD5-SHA1|RIPEMD-?160|RMD160|SHA3-\d+|SHAKE-?\d+|BLAKE2\w+|SM3)\z/
    private_constant :BLOCK_LENGTHS, :OTHERS

    def self.digest(name, data) = new(name, data).digest

    attr_reader :name

    def initialize(algorithm, data = nil)
      given = algorithm.is_a?(OpenSSL::Digest) ? algorithm.name : Backend.string(algorithm)
      @name = given.upcase.sub(/\ASHA2?-/, "SHA").tr("/", "-")
      unless BLOCK_LENGTHS.key?(@name) || OTHERS.match?(@name)
        raise "Unsupported digest algorithm (#{given}).: unknown object name"
      end
      reset
      update(data) if data
    end

    def reset
      @hasher = Backend::Hasher.start(name)
      self
    end

    def update(data)
      @hasher.add(data)
      self
    end
    alias << update

    def block_length = BLOCK_LENGTHS.fetch(name)

    %w[MD4 MD5 RIPEMD160 SHA1 SHA224 SHA256 SHA384 SHA512].each do |algorithm|
      named = Class.new(self) do
        define_method(:initialize) { |data = nil| super(algorithm, data) }
        define_singleton_method(:digest) { |data| new(data).digest }
      end
      const_set(algorithm, named)
    end

    class Digest < Digest
    end
    deprecate_constant :Digest

    private

    def initialize_copy(_) = @hasher = @hasher.copy
    def finish = @hasher.result
  end
end
