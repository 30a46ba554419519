# IPv4 and IPv6 addresses and networks. Ruby's own version cannot load without the socket extension.
class IPAddr
  include Comparable

  class Error < ArgumentError; end
  class InvalidAddressError < Error; end
  class AddressFamilyError < Error; end
  class InvalidPrefixError < InvalidAddressError; end

  IN4MASK = 2**32 - 1
  IN6MASK = 2**128 - 1

  # The system's AF_INET and AF_INET6.
  V4, V6 = 2, RUBY_PLATFORM.include?("darwin") ? 30 : 10
  private_constant :V4, :V6

  def self.new_ntoh(bytes) = new(ntop(bytes))

  def self.ntop(bytes)
    raise AddressFamilyError, "unsupported address family" unless [4, 16].include?(bytes.bytesize)

    bytes.bytesize == 4 ? bytes.bytes.join(".") : bytes.unpack1("H*").scan(/.{4}/).join(":")
  end

  attr_reader :family, :zone_id

  def initialize(address = "::", family = 0)
    unless address.is_a?(String)
      raise AddressFamilyError, "address family must be specified" if family == 0
      raise AddressFamilyError, "unsupported address family: #{family}" unless [V4, V6].include?(family)

      @family = family
      @mask_addr = all_ones
      return set(address.to_i)
    end

    text, prefix = address.split("/", 2)
    text, @zone_id = text.to_s.sub(/\A\[(.*)\]\z/, '\1').split(/(?=%)/, 2)
    @family = text&.include?(":") ? V6 : V4
    @addr = (ipv4? ? parse_v4(text.to_s) : parse_v6(text)) or raise InvalidAddressError, "invalid address: #{address}"
    raise AddressFamilyError, "address family mismatch" unless [0, @family].include?(family)

    mask!(prefix || width)
  end

  def ipv4? = family == V4
  def ipv6? = family == V6
  def to_i = @addr
  def hton = [format("%0#{width / 4}x", @addr)].pack("H*")
  def to_string = "#{IPAddr.ntop(hton)}#{zone_id}"
  def netmask = with(@mask_addr).to_string
  def wildcard_mask = with(all_ones ^ @mask_addr).to_string
  def prefix = width - (all_ones ^ @mask_addr).bit_length
  def cidr = "#{self}/#{prefix}"
  def inspect = "#<#{self.class}: IPv#{ipv4? ? 4 : 6}:#{to_string}/#{netmask}>"
  def hash = [@addr, @mask_addr, family, zone_id].hash
  def eql?(other) = self.class == other.class && hash == other.hash && self == other

  def to_s
    return to_string if ipv4?
    return "::#{"ffff:" if ipv4_mapped?}#{native}" if ipv4_mapped? || (embeds_ipv4? && @addr > 0xffff)

    text = ":#{hton.unpack("n*").map { _1.to_s(16) }.join(":")}:"
    zeros = text.scan(/:(?:0:){2,}/).max_by(&:size)
    "#{(zeros ? text.sub(zeros, "::") : text).sub(/\A:(?!:)/, "").sub(/(?<!:):\z/, "")}#{zone_id}"
  end

  def &(other) = with(@addr & coerced(other).to_i)
  def |(other) = with(@addr | coerced(other).to_i)
  def <<(count) = with(@addr << count & all_ones)
  def >>(count) = with(@addr >> count)
  def ~ = with(all_ones ^ @addr)
  def succ = with(@addr + 1)
  def mask(prefix) = dup.mask!(prefix)
  def to_range = self.class.new(@addr & @mask_addr, family)..self.class.new(@addr | (all_ones ^ @mask_addr), family)

  def prefix=(length)
    length.is_a?(Integer) ? mask!(length) : raise(InvalidPrefixError, "prefix must be an integer")
  end

  def <=>(other)
    other = coerced(other)
    @addr <=> other.to_i if other.family == family
  rescue Error, NoMethodError
    nil
  end

  def ==(other) = !other.nil? && (self <=> other) == 0

  def include?(other)
    other = coerced(other)
    other.family == family && other.prefix >= prefix && other.to_i & @mask_addr == @addr & @mask_addr
  end
  alias === include?

  def loopback? = within?("127.0.0.0/8", "::1")
  def private? = within?("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7")
  def link_local? = within?("169.254.0.0/16", "fe80::/10")
  def ipv4_mapped? = ipv6? && @addr >> 32 == 0xffff
  def ipv4_compat? = embeds_ipv4?
  def ipv4_mapped = as_v6(0xffff << 32)
  def ipv4_compat = as_v6(0)
  def native = ipv4_mapped? || embeds_ipv4? ? self.class.new(@addr & IN4MASK, V4) : self
  def reverse = ipv4? ? "#{hton.bytes.reverse.join(".")}.in-addr.arpa" : ip6_arpa
  def ip6_arpa = "#{reversed_nibbles}.ip6.arpa"
  def ip6_int = "#{reversed_nibbles}.ip6.int"

  protected

  def set(number)
    raise InvalidAddressError, "invalid address: #{number}" unless number.between?(0, all_ones)

    @addr = number
    self
  end

  def mask!(length)
    length = length_of(length) if length.is_a?(String)
    raise InvalidPrefixError, "invalid length" unless length.between?(0, width)

    @mask_addr = all_ones ^ all_ones >> length
    set(@addr & @mask_addr)
  end

  private

  def width = ipv4? ? 32 : 128
  def all_ones = ipv4? ? IN4MASK : IN6MASK
  def with(number) = dup.set(number)
  def embeds_ipv4? = ipv6? && @addr.between?(2, IN4MASK)
  def coerced(other) = other.is_a?(IPAddr) ? other : self.class.new(other, other.is_a?(String) ? 0 : family)
  def within?(*networks) = networks.any? { IPAddr.new(_1).include?((ipv4_mapped? ? native : self).to_string) }

  def length_of(text)
    return text.to_i if text.match?(/\A(?:0|[1-9]\d*)\z/)

    mask = IPAddr.new(text)
    raise InvalidPrefixError, "address family is not same" unless mask.family == family

    host = all_ones ^ mask.to_i
    host & host + 1 == 0 ? width - host.bit_length : raise(InvalidPrefixError, "invalid mask #{text}")
  end

  def as_v6(high)
    raise InvalidAddressError, "not an IPv4 address: #{@addr}" unless ipv4?

    self.class.new(high | @addr, V6).mask(96 + prefix)
  end

  def reversed_nibbles
    raise InvalidAddressError, "not an IPv6 address: #{@addr}" unless ipv6?

    hton.unpack1("H*").reverse.chars.join(".")
  end

  def parse_v4(text)
    parts = text.split(".", -1)
    return unless parts.size == 4 && parts.all? { _1.match?(/\A(?:0|[1-9]\d*)\z/) && _1.to_i < 256 }

    parts.reduce(0) { |number, part| number << 8 | part.to_i }
  end

  def parse_v6(text)
    embedded = parse_v4(text[/[^:]*\z/])
    text = text.sub(/[^:]*\z/, format("%x:%x", *embedded.divmod(65_536))) if embedded
    head, tail, *more = text.split("::", -1).map { _1.split(":", -1) }
    groups = tail ? head + ["0"] * [8 - head.size - tail.size, 1].max + tail : head
    groups.reduce(0) { _1 << 16 | _2.hex } if more.empty? && groups.size == 8 && groups.all?(/\A\h{1,4}\z/)
  end
end
