# OpenSSL::Cipher: AES in CBC, CTR and GCM mode, a piece at a time.
require "openssl" unless defined?(OpenSSL::OpenSSLError)

module OpenSSL
  class Cipher
    class CipherError < OpenSSLError
    end

    BLOCK = 16
    NAMES = [128, 192, 256].product(%w[cbc ctr gcm]).map { "aes-#{_1}-#{_2}".freeze }.freeze
    # The families of OpenSSL's ciphers, so that one that we lack is told from a slip.
    FAMILIES = /\A(id-)?(aes|aria|bf|blowfish|camellia|cast|chacha20|des|idea|rc[245]|seed|sm4)/
    private_constant :BLOCK, :NAMES, :FAMILIES

    def self.ciphers = NAMES.map(&:dup)

    def initialize(name)
      given = Backend.string(name)
      name = given.downcase.sub(/\Aaes(\d+)\z/, 'aes-\1-cbc').sub(/\Aid-aes/, "aes-")
      unless NAMES.include?(name)
        Backend.refuse("The cipher #{given}") if FAMILIES.match?(name)
        raise CipherError, "unsupported cipher algorithm (#{given})"
      end
      _, bits, @mode = name.split("-")
      @name, @key_len, @padding = name.upcase, bits.to_i / 8, true
      @iv = "\0".b * (authenticated? ? 12 : BLOCK)
      restart
    end

    attr_reader :name, :key_len

    def iv_len = @iv.bytesize
    def block_size = @mode == "cbc" ? BLOCK : 1
    def authenticated? = @mode == "gcm"
    def inspect = Kernel.instance_method(:to_s).bind_call(self)

    def encrypt = turn(true)
    def decrypt = turn(false)
    def random_key = self.key = Random.random_bytes(key_len)
    def random_iv = self.iv = Random.random_bytes(iv_len)

    # Only CBC goes back to its IV. The other modes would then use their key stream twice, so CTR
    # moves on to its next block, and GCM stays where it is.
    def reset
      restart if @mode == "cbc"
      @offset = @offset.ceildiv(BLOCK) * BLOCK if @mode == "ctr"
      self
    end

    def key=(key)
      @key = sized(key, key_len, "key")
      @done = true if authenticated? && @offset.positive?
      reset
    end

    def iv=(iv)
      @iv = sized(iv, iv_len, "iv")
      restart
    end

    def key_len=(length)
      raise CipherError, "invalid key length" unless length == key_len
    end

    def iv_len=(length)
      need_gcm("cipher does not support AEAD")
      Backend.refuse("A GCM IV of #{length} bytes") unless [12, BLOCK].include?(length)
      self.iv = (@iv = "\0".b * length)
    end

    def padding=(setting)
      @padding = !Integer(setting).zero?
    end

    def auth_data=(data)
      need_gcm
      raise CipherError, "couldn't set additional authenticated data" unless @offset.zero?

      @header += Backend.string(data).b
    end

    def auth_tag=(tag)
      need_gcm("authentication tag not supported by this cipher")
      tag = Backend.string(tag).b
      raise CipherError, "unable to set AEAD tag" if @encrypts || !tag.bytesize.between?(1, BLOCK)

      @given_tag = tag
    end

    def auth_tag(length = BLOCK)
      need_gcm("authentication tag not supported by this cipher")
      unless @made_tag && length.between?(1, BLOCK)
        raise CipherError, "retrieving the authentication tag failed"
      end
      @made_tag.byteslice(0, length)
    end

    # The old derivation of a key and an IV from a password (EVP_BytesToKey).
    def pkcs5_keyivgen(password, salt = nil, iterations = nil, digest = nil)
      raise CipherError, "salt must be an 8-octet string" if salt && salt.bytesize != 8
      raise ArgumentError, "iterations must be a positive integer" if iterations && iterations < 1

      hasher, material, block = Digest.new(digest || "MD5"), "".b, "".b
      while material.bytesize < key_len + iv_len
        block += Backend.string(password).b + salt.to_s.b
        (iterations || 2048).times { block = hasher.digest(block) }
        material << block
      end
      self.key, self.iv = material.unpack("a#{key_len}a#{iv_len}")
      nil
    end

    def update(data, buffer = nil)
      need_key
      data = Backend.string(data).b
      output = @mode == "cbc" ? whole_blocks(data) : streamed(data)
      buffer ? buffer.replace(output) : output
    end

    def final
      need_key
      return @encrypts ? padded_end : unpadded_end if @mode == "cbc"

      settle_tag if authenticated?
      "".b
    end

    Backend.leave_out(self, :auth_tag_len=, :ccm_data_len=)

    %w[AES CAST5 BF DES IDEA RC2 RC4 RC5].each do |family|
      named = Class.new(self) do
        define_method(:initialize) { |*rest| super([family, *rest].join("-")) }
      end
      const_set(family, named)
    end

    [128, 192, 256].each do |bits|
      named = Class.new(self) do
        define_method(:initialize) { |mode = :CBC| super("aes-#{bits}-#{mode}") }
      end
      const_set("AES#{bits}", named)
    end

    class Cipher < Cipher
    end
    deprecate_constant :Cipher

    private

    def initialize_copy(_) = @held = @held.dup

    # `@held` is CBC's input that is not yet a block, or the whole of GCM's plain text so far.
    def restart
      @chain, @offset, @held, @header, @made_tag, @done = @iv, 0, "".b, "".b, nil, false
    end

    def turn(encrypts)
      @encrypts, @key, @given_tag = encrypts, nil, nil
      reset
    end

    def sized(bytes, size, what)
      bytes = Backend.string(bytes).b
      bytes.bytesize == size ? bytes : raise(ArgumentError, "#{what} must be #{size} bytes")
    end

    def need_key
      raise CipherError, "key not set" unless @key
      raise CipherError, "the message has ended: set a new IV" if @done
    end

    def need_gcm(message = "AEAD not supported by this cipher")
      raise CipherError, message unless authenticated?
    end

    def streamed(data)
      output = Backend.public_send(@mode, @key, @iv, @offset, data)
      @offset += data.bytesize
      @held << (@encrypts ? data : output) if authenticated?
      output
    end

    def settle_tag
      tag = Backend.gcm_tag(@key, @iv, @header, @held)
      given, @given_tag, @held, @done = @given_tag, nil, "".b, true
      return @made_tag = tag if @encrypts
      return if given && OpenSSL.fixed_length_secure_compare(given, tag[0, given.bytesize])

      raise CipherError, ""
    end

    # When decrypting, the last whole block is held back: it may be the one with the padding.
    def whole_blocks(data)
      data = @held + data
      kept = data.bytesize % BLOCK
      kept = BLOCK if kept.zero? && @padding && !@encrypts && !data.empty?
      @held = data.byteslice(data.bytesize - kept, kept)
      chained(data.byteslice(0, data.bytesize - kept))
    end

    def chained(blocks)
      return blocks if blocks.empty?

      output = Backend.cbc(@key, @chain, @encrypts, blocks)
      @chain = (@encrypts ? output : blocks).byteslice(-BLOCK, BLOCK)
      output
    end

    def last_block(size)
      block, @held = @held, "".b
      raise CipherError, "wrong final block length" unless block.bytesize == size

      chained(block)
    end

    def padded_end
      return last_block(0) unless @padding

      @held = @held.ljust(BLOCK, (BLOCK - @held.bytesize).chr)
      last_block(BLOCK)
    end

    def unpadded_end
      return last_block(0) unless @padding

      block = last_block(BLOCK)
      count = block.getbyte(-1)
      unless count.between?(1, BLOCK) && block.end_with?(count.chr * count)
        raise CipherError, "bad decrypt"
      end
      block.byteslice(0, BLOCK - count)
    end
  end
end
