# Addrinfo: a packed address, with the family, type and protocol of a socket that suits it.
class Addrinfo
  System = BasicSocket::System
  private_constant :System

  class << self
    def getaddrinfo(host, service, family = nil, type = nil, protocol = nil, flags = nil,
                    timeout: nil)
      answers = System.resolve(host, service, family, type, protocol, flags, timeout:)
      answers.map { |answer| allocate.__send__(:fill, *answer, asked_as(host, service, answer[0])) }
    end

    def foreach(*question, **limit, &block) = getaddrinfo(*question, **limit).each(&block)
    def tcp(host, port) = getaddrinfo(host, port, nil, :STREAM, Socket::IPPROTO_TCP).first
    def udp(host, port) = getaddrinfo(host, port, nil, :DGRAM, Socket::IPPROTO_UDP).first
    def unix(path, type = nil) = new(System.of_path(path), :UNIX, type || :STREAM)

    def ip(host)
      address, family = System.resolve(host, nil).first
      allocate.__send__(:fill, address, family, 0, 0, nil, asked_as(host, nil, address))
    end

    private

    # What `inspect` adds in parentheses: the names that were looked up, unless they were numbers.
    def asked_as(host, service, address)
      host = nil unless host.is_a?(String) && host != System.numeric_host(address)
      service = nil if service.to_s == System.port_of(address).to_s
      return "#{host}:#{service}" if service.is_a?(String) || service.is_a?(Integer)

      host&.dup
    end
  end

  attr_reader :pfamily, :socktype, :protocol, :canonname

  def initialize(address, family = nil, type = nil, protocol = nil)
    raise TypeError, "already initialized socket address" if @address

    kinds = [System.family(family || 0), System.socket_type(type || 0),
             System.integer(protocol || 0)]
    fields = Array.try_convert(address)
    fields ? fill_from_fields(fields, *kinds) : fill(System.string(address).b, *kinds)
  end

  def to_sockaddr = address.dup
  alias to_s to_sockaddr

  def afamily = System.family_of(address)
  def ip? = System.ip_family?(afamily)
  def ipv4? = afamily == Socket::AF_INET
  def ipv6? = afamily == Socket::AF_INET6
  def unix? = afamily == Socket::AF_UNIX

  def ip_address = System.numeric_host(ip_sockaddr)
  def ip_port = System.port_of(ip_sockaddr)
  def ip_unpack = [ip_address, ip_port]
  def getnameinfo(flags = nil) = System.host_and_service(address, name_flags(flags))

  def unix_path
    raise SocketError, "need AF_UNIX address" unless unix?

    System.path_of(address)
  end

  def ipv4_loopback? = ipv4_in?(127 << 24, 8)
  def ipv4_multicast? = ipv4_in?(224 << 24, 4)

  def ipv4_private?
    ipv4_in?(10 << 24, 8) || ipv4_in?(0xac10 << 16, 12) || ipv4_in?(0xc0a8 << 16, 16)
  end

  def ipv6_unspecified? = ipv6_in?(0, 128)
  def ipv6_loopback? = ipv6_in?(1, 128)
  def ipv6_multicast? = ipv6_in?(0xff << 120, 8)
  def ipv6_linklocal? = ipv6_in?(0xfe80 << 112, 10)
  def ipv6_sitelocal? = ipv6_in?(0xfec0 << 112, 10)
  def ipv6_unique_local? = ipv6_in?(0xfc << 120, 7)
  def ipv6_v4mapped? = ipv6_in?(0xffff << 32, 96)
  def ipv6_v4compat? = ipv6_in?(0, 96) && ip_number > 1

  { nodelocal: 1, linklocal: 2, sitelocal: 5, orglocal: 8, global: 14 }.each do |name, scope|
    define_method(:"ipv6_mc_#{name}?") { ipv6_multicast? && ip_number[112, 4] == scope }
  end

  def ipv6_to_ipv4
    return unless ipv6_v4mapped? || ipv6_v4compat?

    Addrinfo.new(System.of_ip_bytes(address.byteslice(20, 4)), :INET, socktype, protocol)
  end

  def inspect_sockaddr
    return inspect_path if unix?
    return "empty-sockaddr" if address.empty?
    return "UNSPEC" if afamily == Socket::AF_UNSPEC
    return "#{System.name_of(afamily, "AF_") || "unknown"} address format unknown" unless ip?
    return "too-short-sockaddr" if address.bytesize < (ipv4? ? 16 : 28)
    return ip_address if ip_port.zero?

    ipv6? ? "[#{ip_address}]:#{ip_port}" : "#{ip_address}:#{ip_port}"
  end

  def inspect
    family = "PF_#{System.name_of(pfamily, "PF_")}" unless [0, afamily].include?(pfamily)
    parts = [inspect_sockaddr, family, *inspect_kind, canonname, ("(#{@asked_as})" if @asked_as)]
    "#<#{self.class}: #{parts.compact.join(" ")}>"
  end

  def marshal_dump
    place = unix? ? unix_path : [ip_address, ip_port.to_s]
    type = socktype.zero? ? 0 : "SOCK_#{System.name_of(socktype, "SOCK_")}"
    named_protocol = protocol.zero? ? 0 : "IPPROTO_#{System.name_of(protocol, "IPPROTO_")}"
    [System.family_name(afamily), place, "PF_#{System.name_of(pfamily, "PF_")}", type,
     named_protocol, canonname, @asked_as]
  end

  def marshal_load(fields)
    family, place, protocol_family, type, protocol, *names = fields
    flags = Socket::AI_NUMERICHOST | Socket::AI_NUMERICSERV
    packed = if family == "AF_UNIX" then System.of_path(place)
             else System.resolve(place[0], place[1], family, :DGRAM, nil, flags).dig(0, 0)
             end
    fill(packed, System.family(protocol_family), System.socket_type(type),
         System.number(protocol, "protocol", "IPPROTO_"), *names.first(2))
  end

  def family_addrinfo(*place)
    raise ArgumentError, "no address specified" if place.empty?
    return matching(*place) if place.first.is_a?(Addrinfo)

    if ip?
      raise ArgumentError, "IP address needs host and port but #{place.size} arguments given" \
        if place.size != 2
      Addrinfo.getaddrinfo(*place, pfamily, socktype, protocol).first
    elsif unix?
      raise ArgumentError, "UNIX socket needs single path argument but #{place.size} given" \
        if place.size != 1
      Addrinfo.unix(place.first, socktype)
    else
      raise ArgumentError, "unexpected family"
    end
  end

  def connect(timeout: nil, &block) = System.lend(connected(nil, timeout), &block)

  def connect_from(*place, timeout: nil, &block)
    System.lend(connected(family_addrinfo(*place), timeout), &block)
  end

  def connect_to(*place, timeout: nil, &block)
    System.lend(family_addrinfo(*place).connected(self, timeout), &block)
  end

  def bind(&block) = System.lend(prepared { bind_reusing(_1) }, &block)

  def listen(backlog = Socket::SOMAXCONN, &block)
    socket = prepared do |made|
      bind_reusing(made)
      made.listen(backlog)
    end
    System.lend(socket, &block)
  end

  protected

  def connected(local, timeout)
    prepared do |socket|
      socket.bind(local) if local
      System.connect_within(socket, address, timeout, Errno::ETIMEDOUT) { System.place(address) }
    end
  end

  private

  def fill(packed, family, type, protocol, canonical_name = nil, asked_as = nil)
    @address, @pfamily, @socktype, @protocol = packed, family, type, protocol
    @canonname, @asked_as = canonical_name&.freeze, asked_as
    self
  end

  def fill_from_fields(fields, family, type, protocol)
    named = System.family(System.string(fields[0]))
    return fill(System.of_path(fields[1]), named, type, protocol) if named == Socket::AF_UNIX
    raise SocketError, "unexpected address family" unless System.ip_family?(named)

    family = named if family.zero?
    port, host = System.integer(fields[1]), System.string(fields[3])
    flags = Socket::AI_NUMERICHOST | Socket::AI_NUMERICSERV
    # The resolver gives a raw socket no port.
    hints = type == Socket::SOCK_RAW ? [:DGRAM, 0] : [type.nonzero? || :DGRAM, protocol]
    packed, = System.resolve(host, port, family, *hints, flags).first
    name = fields[2] && System.string(fields[2])
    fill(packed, family, type, protocol, nil, (name unless name == host))
  end

  def address = @address || raise(TypeError, "uninitialized socket address")

  def ip_sockaddr
    raise SocketError, "need IPv4 or IPv6 address" unless ip?
    raise SocketError, "too short sockaddr" if address.bytesize < (ipv4? ? 8 : 24)

    address
  end

  def ip_number = System.ip_bytes(ip_sockaddr).unpack1("H*").to_i(16)
  def ipv4_in?(network, bits) = ipv4? && (ip_number ^ network) >> (32 - bits) == 0
  def ipv6_in?(network, bits) = ipv6? && (ip_number ^ network) >> (128 - bits) == 0

  def name_flags(flags)
    System.integer(flags || 0) | (socktype == Socket::SOCK_DGRAM ? Socket::NI_DGRAM : 0)
  end

  def inspect_path
    path = unix_path
    return "empty-path-AF_UNIX-sockaddr" if path.empty?
    return "UNIX:#{path.unpack1("H*").scan(/../).join(":")}" if path.match?(/[^!-~]/n)

    path.start_with?("/") ? path : "UNIX #{path}"
  end

  def inspect_kind
    if System.ip_family?(pfamily)
      return "TCP" if socktype == Socket::SOCK_STREAM && [0, Socket::IPPROTO_TCP].include?(protocol)
      return "UDP" if socktype == Socket::SOCK_DGRAM && [0, Socket::IPPROTO_UDP].include?(protocol)

      name = System.name_of(protocol, "IPPROTO_")
    end
    [("SOCK_#{System.name_of(socktype, "SOCK_") || socktype}" unless socktype.zero?),
     (name || "UNKNOWN_PROTOCOL(#{protocol})" unless protocol.zero?)]
  end

  def matching(other, *rest)
    raise ArgumentError, "too many arguments" unless rest.empty?
    return other if other.pfamily == pfamily && other.socktype == socktype

    raise ArgumentError, "Addrinfo type mismatch"
  end

  def prepared
    System.closing_on_failure(Socket.new(pfamily, socktype, protocol)) do |socket|
      socket.ipv6only! if ipv6?
      yield socket
    end
  end

  def bind_reusing(socket)
    socket.setsockopt(Socket::SOL_SOCKET, Socket::SO_REUSEADDR, 1) unless unix?
    socket.bind(self)
  end
end
