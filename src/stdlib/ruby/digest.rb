# Message digests: MD5, RMD160, SHA1 and the SHA2 family.
module Digest
  VERSION = "3.2.0"

  def self.hexencode(bytes)
    text = String.try_convert(bytes) or
      raise TypeError, "no implicit conversion of #{bytes.nil? ? "nil" : bytes.class} into String"
    text.unpack1("H*")
  end

  # An algorithm that is not built in may come from a gem, as `digest/NAME`.
  def self.const_missing(name)
    library = "digest/#{name.downcase}"
    begin
      require library
    rescue LoadError
      raise LoadError, "library not found for class Digest::#{name} -- #{library}"
    end
    const_defined?(name, false) ? const_get(name, false) : super
  end

  # Everything that follows from `update`, `finish`, `reset` and `block_length`.
  module Instance
    %i[update finish reset block_length].each do |name|
      define_method(name) { |*| raise "#{self.class} does not implement #{name}()" }
    end
    alias << update
    private :finish

    def digest(text = (absent = true))
      return dup.__send__(:finish) if absent

      reset
      update(text)
      digest!
    end

    def digest!
      result = finish
      reset
      result
    end

    def base64digest(text = nil)
      [text ? digest(text) : digest].pack("m0")
    end

    def hexdigest(...) = Digest.hexencode(digest(...))
    def hexdigest! = Digest.hexencode(digest!)
    def base64digest! = [digest!].pack("m0")
    def to_s = hexdigest
    def inspect = "#<#{self.class}: #{hexdigest}>"
    def new = dup.reset
    def digest_length = digest.bytesize
    def length = digest_length
    alias size length

    def ==(other)
      other.is_a?(Instance) ? digest == other.digest : hexdigest == String.try_convert(other)
    end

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

    def self.digest(text = (absent = true), *settings)
      raise ArgumentError, "no data given" if absent

      new(*settings).digest(text)
    end

    def self.hexdigest(...) = Digest.hexencode(digest(...))
    def self.base64digest(...) = [digest(...)].pack("m0")
    def self.file(path, *settings) = new(*settings).file(path)
  end

  require "digest/native"

  # SHA256, SHA384 or SHA512, chosen by its number of bits.
  class SHA2 < Class
    def initialize(bits = 256)
      algorithm = { 256 => SHA256, 384 => SHA384, 512 => SHA512 }[bits]
      raise ArgumentError, "unsupported bit length: #{bits.inspect}" unless algorithm

      @__state = algorithm.new
    end

    def update(text)
      @__state << text
      self
    end
    alias << update

    def reset
      @__state.reset
      self
    end

    def block_length = @__state.block_length
    def inspect = "#<#{self.class}:#{digest_length * 8} #{hexdigest}>"

    private

    def initialize_copy(_original)
      @__state = @__state.dup
    end

    def finish = @__state.digest
  end
end

# The `require` waits for a thread that is still defining the algorithm.
def Digest(name)
  begin
    require "digest/#{name.downcase}"
  rescue LoadError
    # The program may have defined it itself.
  end
  Digest.const_get(name, false)
end
