# Socket's class methods that look up names and pack addresses.
class Socket < BasicSocket
  class << self
    def gethostname = System.host_name.force_encoding(Encoding.default_external)

    def getaddrinfo(host, service, family = nil, type = nil, protocol = nil, flags = nil,
                    reverse_lookup = nil)
      reverse = System.reverse?(reverse_lookup, self)
      System.resolve(host, service, family, type, protocol, flags).map do |address, *kinds, name|
        fields = System.ip_fields(address, reverse)
        fields[2] = name if name
        fields + kinds
      end
    end

    def getnameinfo(address, flags = nil)
      flags = System.integer(flags || 0)
      fields = Array.try_convert(address)
      packed = fields ? pack_fields(fields, flags) : System.packed(address)
      System.host_and_service(packed, flags)
    end

    def gethostbyname(host)
      warn "Socket.gethostbyname is deprecated; use Addrinfo.getaddrinfo instead.", uplevel: 1
      System.host_entry(host) { System.ip_bytes(_1) }
    end

    def gethostbyaddr(bytes, family = nil)
      warn "Socket.gethostbyaddr is deprecated; use Addrinfo#getnameinfo instead.", uplevel: 1
      bytes = System.string(bytes).b
      own = { 4 => AF_INET, 16 => AF_INET6 }[bytes.bytesize]
      if own && own == System.family(family || own)
        answer = System.names(System.of_ip_bytes(bytes), NI_NAMEREQD)
      end
      raise SocketError, "host not found" unless answer.is_a?(Array)

      [answer.first, [], own, bytes]
    end

    def getservbyname(name, protocol = nil)
      name, protocol = System.string(name), protocol || "tcp"
      System.port_of_service(name, protocol) || Integer(name, exception: false) or
        raise SocketError, "no such service #{name}/#{protocol}"
    end

    def getservbyport(port, protocol = nil)
      port, protocol = System.integer(port), protocol || "tcp"
      unless port.between?(0, 0xffff)
        raise RangeError,
              "integer #{port} too #{port.negative? ? "small" : "big"} to convert into 'int16_t'"
      end
      System.service_of_port(port, protocol) or
        raise SocketError, "no such service for port #{port}/#{protocol}"
    end

    def sockaddr_in(port, host) = System.resolve(host, port || 0).dig(0, 0)
    alias pack_sockaddr_in sockaddr_in

    def sockaddr_un(path) = System.of_path(path)
    alias pack_sockaddr_un sockaddr_un

    def unpack_sockaddr_in(address)
      address = System.packed(address)
      raise ArgumentError, "too short sockaddr" if address.bytesize < 4
      unless System.ip_family?(System.family_of(address))
        raise ArgumentError, "not an AF_INET/AF_INET6 sockaddr"
      end
      [System.port_of(address), System.numeric_host(address)]
    end

    def unpack_sockaddr_un(address)
      address = System.packed(address).b
      raise ArgumentError, "too short sockaddr" if address.bytesize < 2
      raise ArgumentError, "not an AF_UNIX sockaddr" unless System.family_of(address) == AF_UNIX

      System.path_of(address)
    end

    private

    def pack_fields(fields, flags)
      raise ArgumentError, "array size should be 3 or 4, #{fields.size} given" if fields.size < 3

      family, port, name, numeric = fields
      type = flags.anybits?(NI_DGRAM) ? :DGRAM : :STREAM
      System.resolve(numeric || name, port, family, type, nil, numeric && AI_NUMERICHOST).dig(0, 0)
    end
  end
end
