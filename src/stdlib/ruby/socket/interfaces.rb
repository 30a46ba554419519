# The addresses of this machine's network interfaces.
class Socket < BasicSocket
  class Ifaddr
    System = BasicSocket::System
    private_constant :System
    private_class_method :new

    attr_reader :name, :ifindex, :flags, :addr, :netmask

    def initialize(name, index, flags, *addresses)
      @name, @ifindex, @flags = name, index, flags
      @addr, @netmask, @other_end = addresses.map { _1 && Addrinfo.new(_1, System.family_of(_1)) }
    end

    def broadaddr = (@other_end if flags.anybits?(IFF_BROADCAST))
    def dstaddr = (@other_end if flags.anybits?(IFF_POINTOPOINT))

    def inspect
      bits = (0...flags.bit_length).map { 1 << _1 }.select { flags.anybits?(_1) }
      parts = [name, bits.map { System.name_of(_1, "IFF_") || format("%#x", _1) }.join(",")]
      { "" => addr, "netmask=" => netmask, "broadcast=" => broadaddr, "dstaddr=" => dstaddr }
        .compact.each { |label, address| parts << "#{label}#{address.inspect_sockaddr}" }
      "#<#{self.class} #{parts.join(" ")}>"
    end
  end

  def self.getifaddrs = System.interfaces.map { Ifaddr.__send__(:new, *_1) }

  def self.ip_address_list
    getifaddrs.filter_map { _1.addr if _1.flags.anybits?(IFF_UP) && _1.addr&.ip? }
  end
end
