# IPAddr: an IPv4 or IPv6 address, with the mask that makes it a network.
require "socket"
require "ipaddr/family"

# Gems read `@addr`, `@mask_addr` and `@family` by name.
class IPAddr
  include Comparable

  VERSION = "1.2.7"
  IN4MASK = V4.largest
  IN6MASK = V6.largest
  IN6FORMAT = Array.new(8, "%.4x").join(":").freeze

  class Error < ArgumentError
  end

  class InvalidAddressError < Error
  end

  class AddressFamilyError < Error
  end

  class InvalidPrefixError < InvalidAddressError
  end

  def self.new_ntoh(bytes) = new(ntop(bytes))

  # The text for an address in network byte order.
  def self.ntop(bytes)
    unless bytes.encoding == Encoding::BINARY
      raise InvalidAddressError, "invalid encoding (given #{bytes.encoding}, expected BINARY)"
    end

    notation = FAMILIES.each_value.find { |family| family.bits == bytes.bytesize * 8 }
    raise AddressFamilyError, "unsupported address family" unless notation

    notation.full(notation.join(bytes.bytes, 8))
  end

  attr_reader :family

  def initialize(address = "::", family = Socket::AF_UNSPEC)
    @zone_id = nil
    return read(address, family) if address.is_a?(String)
    raise AddressFamilyError, "address family must be specified" if family == Socket::AF_UNSPEC

    set(address.to_i, family)
  end

  def to_i = @addr
  def ipv4? = @family == V4.code
  def ipv6? = @family == V6.code
  def hton = notation.fields(@addr, 8).pack("C*")

  def to_s = "#{notation.short(@addr)}#{@zone_id}"
  def to_string = "#{notation.full(@addr)}#{@zone_id}"

  def inspect
    "#<#{self.class}: #{notation.name}:#{to_string}/#{netmask}>"
  end

  def cidr = "#{self}/#{prefix}"

  def as_json(*)
    prefix == notation.bits ? to_s : cidr
  end

  def to_json(*) = %("#{as_json}")

  def prefix = notation.bits - host_bits.bit_length
  def netmask = notation.full(@mask_addr)
  def wildcard_mask = notation.full(host_bits)
  def mask(prefix) = clone(freeze: false).mask!(prefix)

  def prefix=(length)
    raise InvalidPrefixError, "prefix must be an integer" unless length.is_a?(Integer)

    mask!(length)
  end

  def zone_id
    raise InvalidAddressError, "not an IPv6 address" unless ipv6?

    @zone_id
  end

  def zone_id=(zone)
    raise InvalidAddressError, "not an IPv6 address" unless ipv6?
    unless zone.nil? || zone.match?(/\A%\w+\z/)
      raise InvalidAddressError, "invalid zone identifier for address"
    end

    @zone_id = zone
  end

  def &(other) = at(@addr & like(other).to_i)
  def |(other) = at(@addr | like(other).to_i)
  def >>(count) = at(@addr >> count)
  def <<(count) = at((@addr << count) & notation.largest)
  def ~ = at(@addr ^ notation.largest)
  def succ = at(@addr + 1)

  def <=>(other)
    other = like(other)
    @addr <=> other.to_i if other.family == @family
  rescue StandardError
    nil
  end

  def ==(other)
    !other.nil? && (self <=> other) == 0
  end

  def eql?(other)
    other.class == self.class && identity == other.identity
  end

  def hash = identity.hash

  def include?(other)
    other = like(other)
    other.family == @family && bounds.cover?(other.bounds)
  end
  alias === include?

  def to_range
    self.class.new(bounds.begin, @family)..self.class.new(bounds.end, @family)
  end

  def loopback? = within?("127.0.0.0/8", "::1")
  def link_local? = within?("169.254.0.0/16", "fe80::/10")

  def private?
    within?("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7")
  end

  def ipv4_mapped? = ipv6? && @addr >> 32 == 0xffff

  def ipv4_compat?
    warn "IPAddr#ipv4_compat? is obsolete", uplevel: 1 if $VERBOSE
    padded_ipv4?
  end

  def ipv4_mapped = widened(0xffff)

  def ipv4_compat
    warn "IPAddr#ipv4_compat is obsolete", uplevel: 1 if $VERBOSE
    widened(0).tap { |padded| padded.instance_variable_set(:@mask_addr, @mask_addr) }
  end

  # The IPv4 address that an IPv6 one stands for, if it does.
  def native
    ipv4_mapped? || padded_ipv4? ? clone(freeze: false).set(@addr[0, 32], V4.code) : self
  end

  def reverse
    ipv4? ? "#{V4.reversed(@addr)}.in-addr.arpa" : ip6_arpa
  end

  def ip6_arpa = "#{only(V6).reversed(@addr)}.ip6.arpa"
  def ip6_int = "#{only(V6).reversed(@addr)}.ip6.int"

  protected

  def identity = [@family, @addr, @mask_addr, @zone_id]
  def bounds = (@addr & @mask_addr)..(@addr | host_bits)

  # In another family the mask keeps as many bits for the host as it can.
  def set(number, family = @family)
    target = FAMILIES.fetch(family) { raise AddressFamilyError, "unsupported address family" }
    unless number.between?(0, target.largest)
      raise InvalidAddressError, "invalid address: #{number}"
    end

    @mask_addr = @family ? target.largest & ~host_bits : target.largest
    @zone_id = nil unless target == V6
    @family = family
    @addr = number
    self
  end

  def mask!(prefix)
    length = prefix.is_a?(String) ? prefix_in(prefix) : prefix
    raise InvalidPrefixError, "invalid length" unless length.between?(0, notation.bits)

    @mask_addr = notation.mask(length)
    @addr &= @mask_addr
    self
  end

  private

  def notation = FAMILIES[@family]
  def host_bits = notation.largest ^ @mask_addr
  def at(number) = clone(freeze: false).set(number)
  def padded_ipv4? = ipv6? && @addr.between?(2, V4.largest)

  def only(wanted)
    return wanted if notation == wanted

    raise InvalidAddressError, "not an #{wanted.name} address: #{@addr}"
  end

  def widened(marker)
    only(V4)
    clone(freeze: false).set(marker << 32 | @addr, V6.code)
  end

  def like(other)
    return other if other.is_a?(IPAddr)

    other.is_a?(String) ? self.class.new(other) : self.class.new(other, @family)
  end

  NETWORKS = Hash.new { |known, text| known[text] = IPAddr.new(text) }
  private_constant :NETWORKS

  # An IPv4 address is in the same networks when it is mapped into IPv6.
  def within?(*networks)
    host = ipv4_mapped? ? IPAddr.new(@addr[0, 32], V4.code) : IPAddr.new(@addr, @family)
    networks.any? { |network| NETWORKS[network].include?(host) }
  end

  # `address`, `[address]` or `address%zone`, and then perhaps `/prefix`.
  def read(text, family)
    address, slash, prefix = text.partition("/")
    inner = address[/\A\[(.*)\]\z/, 1]
    bare, zone = (inner || address).match(/\A(.*?)(%\w+)?\z/m).captures
    family = V6.code if inner || zone
    number = V4.parse(bare) unless family == V6.code
    found = number ? V4 : V6
    number ||= V6.parse(bare) or raise InvalidAddressError, "invalid address: #{bare}"
    unless family == Socket::AF_UNSPEC || family == found.code
      raise AddressFamilyError, "address family mismatch"
    end

    set(number, found.code)
    @zone_id = zone
    mask!(prefix) unless slash.empty?
  end

  # A prefix is written as its length, or as a mask.
  def prefix_in(text)
    raise InvalidPrefixError, "leading zeros in prefix" if text.match?(/\A0\d+\z/)
    return text.to_i if text.match?(/\A\d+\z/)
    raise InvalidAddressError, "invalid address: #{text}" if text.include?("/")

    mask = IPAddr.new(text)
    raise InvalidPrefixError, "address family is not same" unless mask.family == @family

    length = notation.bits - (notation.largest ^ mask.to_i).bit_length
    raise InvalidPrefixError, "invalid mask #{text}" unless notation.mask(length) == mask.to_i

    length
  end
end
