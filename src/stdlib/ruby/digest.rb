# Message digests: MD5, SHA1 and the SHA2 family.
module Digest
  def self.hexencode(bytes)
    text = String.try_convert(bytes) or
      raise TypeError, "no implicit conversion of #{bytes.nil? ? "nil" : bytes.class} into String"
    text.unpack1("H*")
  end

  # Everything that follows from `update`, `finish`, `reset` and `block_length`.
  module Instance
    %i[update finish reset block_length].each do |name|
      define_method(name) { |*| raise "#{self.class} does not implement #{name}()" }
    end
    alias << update
    private :finish

    def digest(text = (absent = true)) = absent ? dup.__send__(:finish) : reset.update(text).digest!
    def digest! = finish.tap { reset }
    def hexdigest(...) = digest(...).unpack1("H*")
    def hexdigest! = digest!.unpack1("H*")
    def base64digest(text = nil) = [text ? digest(text) : digest].pack("m0")
    def base64digest! = [digest!].pack("m0")
    def to_s = hexdigest
    def inspect = "#<#{self.class}: #{hexdigest}>"
    def new = dup.reset
    def digest_length = digest.bytesize
    def length = digest_length
    alias size length
    def ==(other) = other.is_a?(Instance) ? digest == other.digest : hexdigest == String.try_convert(other)

    def file(path)
      File.open(path, "rb") do |file|
        while (piece = file.read(65_536))
          update(piece)
        end
      end
      self
    end
  end

  class Class
    include Instance

    def self.digest(text, *settings) = new(*settings).update(text).digest!
    def self.hexdigest(...) = digest(...).unpack1("H*")
    def self.base64digest(...) = [digest(...)].pack("m0")
    def self.file(path, *settings) = new(*settings).file(path)
  end

  require "digest/native"

  class Base
    def block_length = digest_length > 32 ? 128 : 64
  end

  class SHA2 < Class
    def initialize(bits = 256)
      algorithm = { 256 => SHA256, 384 => SHA384, 512 => SHA512 }[bits]
      raise ArgumentError, "unsupported bit length: #{bits.inspect}" unless algorithm

      @state = algorithm.new
    end

    def update(text) = tap { @state << text }
    alias << update
    def reset = tap { @state.reset }
    def block_length = @state.block_length
    def inspect = "#<#{self.class}:#{digest_length * 8} #{hexdigest}>"

    private

    def initialize_copy(_) = @state = @state.dup
    def finish = @state.digest
  end
end

def Digest(name)
  return Digest.const_get(name, false) if Digest.const_defined?(name, false)

  raise LoadError, "library not found for class Digest::#{name} -- digest/#{name.downcase}"
end
