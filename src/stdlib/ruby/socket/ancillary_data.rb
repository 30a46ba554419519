# Socket::AncillaryData: a control message that travels beside the data of `sendmsg` and `recvmsg`.
class Socket::AncillaryData
  System = BasicSocket::System
  private_constant :System

  class << self
    def int(family, level, type, value) = new(family, level, type, [value].pack("i"))

    def unix_rights(*ios)
      raise TypeError, "IO expected" unless ios.all?(IO)

      message = new(:UNIX, :SOCKET, :RIGHTS, ios.map(&:fileno).pack("i*"))
      message.instance_variable_set(:@unix_rights, ios.freeze) unless ios.empty?
      message
    end

    def ip_pktinfo(address, index, local = address)
      fields = [index, ip_bytes(local, Socket::AF_INET), ip_bytes(address, Socket::AF_INET)]
      new(:INET, :IP, :PKTINFO, fields.pack("Ia4a4"))
    end

    def ipv6_pktinfo(address, index)
      new(:INET6, :IPV6, :PKTINFO, [ip_bytes(address, Socket::AF_INET6), index].pack("a16I"))
    end

    private

    def ip_bytes(address, family)
      address = System.packed(address)
      return System.ip_bytes(address) if System.family_of(address) == family

      raise ArgumentError, "addr is not #{System.family_name(family)} sockaddr"
    end
  end

  attr_reader :family, :level, :type, :data

  def initialize(family, level, type, data)
    @family = System.family(family)
    @level = System.level(@family, level)
    @type = System.control_type(@family, @level, type)
    @data = System.string(data)
  end

  def cmsg_is?(level, type)
    level = System.level(family, level)
    System.control_type(family, level, type) == @type && level == @level
  end

  def int = System.check_size(data, 4, "int").unpack1("i")

  def unix_rights
    raise TypeError, "SCM_RIGHTS ancillary data expected" unless rights?

    @unix_rights
  end

  def timestamp
    unit = { "TIMESTAMP" => :usec, "TIMESTAMPNS" => :nsec }[System.name_of(type, "SCM_")]
    raise TypeError, "timestamp ancillary data expected" unless unit && level == Socket::SOL_SOCKET

    seconds, fraction = data.unpack("l!i")
    Time.at(seconds, fraction, unit)
  end

  def ip_pktinfo
    index, local, address = fields(:IP, "IP_PKTINFO", 12, "Ia4a4")
    [addrinfo(address), index, addrinfo(local)]
  end

  def ipv6_pktinfo
    address, index = fields(:IPV6, "IPV6_PKTINFO", 20, "a16I")
    [addrinfo(address), index]
  end

  def ipv6_pktinfo_addr = ipv6_pktinfo.first
  def ipv6_pktinfo_ifindex = ipv6_pktinfo.last

  def inspect
    value = rights? || data.bytesize == 4 ? data.unpack("i*").join(" ") : data.dump
    "#<#{self.class}: #{System.label(family, level, type, "SCM_")} #{value}>"
  end

  private

  def rights? = level == Socket::SOL_SOCKET && type == Socket::SCM_RIGHTS

  # Descriptors that have just arrived become streams, or are closed if nobody asked for them.
  def take_rights(wanted)
    return self unless rights?

    ios = data.unpack("i*").map do |number|
      Socket.for_fd(number)
    rescue ArgumentError
      IO.for_fd(number)
    end
    wanted ? @unix_rights = ios.freeze : ios.each(&:close)
    self
  end

  def fields(protocol, name, size, template)
    unless System.ip_family?(family) && cmsg_is?(protocol, name) && data.bytesize == size
      raise TypeError, "#{name} ancillary data expected"
    end
    data.unpack(template)
  end

  def addrinfo(bytes)
    address = System.of_ip_bytes(bytes)
    Addrinfo.new(address, System.family_of(address))
  end
end
