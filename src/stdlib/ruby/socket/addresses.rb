# Packed addresses (the bytes of a `sockaddr`): making, reading and resolving them.
module BasicSocket::System
  HOST_WORDS = { "" => "0.0.0.0", "<any>" => "0.0.0.0", "<broadcast>" => "255.255.255.255" }.freeze
  NUMERIC = Socket::NI_NUMERICHOST | Socket::NI_NUMERICSERV

  class << self
    def packed(address) = address.is_a?(Addrinfo) ? address.to_sockaddr : string(address)

    def family_of(address)
      return Socket::AF_UNSPEC if address.bytesize < 2

      HAS_LENGTH_BYTE ? address.getbyte(1) : address.unpack1("S")
    end

    def with_family(family, rest)
      (HAS_LENGTH_BYTE ? [rest.bytesize + 2, family].pack("CC") : [family].pack("S")) + rest
    end

    # The address, with port 0, of 4 or 16 bytes.
    def of_ip_bytes(bytes)
      return with_family(Socket::AF_INET, [bytes].pack("x2a4x8")) if bytes.bytesize == 4

      with_family(Socket::AF_INET6, [bytes].pack("x6a16x4"))
    end

    def ip_bytes(address)
      family_of(address) == Socket::AF_INET ? address.byteslice(4, 4) : address.byteslice(8, 16)
    end

    def port_of(address) = address.unpack1("n", offset: 2)
    def numeric_host(address) = host_and_service(address, NUMERIC).first

    # A path that starts with a NUL is in Linux's abstract namespace, where its length counts.
    def of_path(path)
      path = (path.respond_to?(:to_path) ? path.to_path : string(path)).b
      if path.bytesize > PATH_SIZE
        raise ArgumentError,
              "too long unix socket path (#{path.bytesize} bytes given but #{PATH_SIZE} bytes max)"
      end
      is_abstract = path.empty? || path.start_with?("\0")
      with_family(Socket::AF_UNIX, is_abstract ? path : path.ljust(PATH_SIZE, "\0"))
    end

    def path_of(address) = (address.byteslice(2..) || "".b).sub(/\0+\z/n, "")

    # Gives `[address, family, type, protocol, canonical name]` for each answer.
    def resolve(host, service, family = nil, type = nil, protocol = nil, flags = nil, timeout: nil)
      hints = [family ? family(family) : 0, type ? socket_type(type) : 0, protocol || 0, flags || 0]
      host, service = host_text(host), service_text(service)
      answers = addresses(host, service, hints, timeout)
      raise Errno::ETIMEDOUT, "user specified timeout" unless answers

      answers.is_a?(Integer) ? resolution_error("getaddrinfo", answers) : answers
    end

    def host_and_service(address, flags)
      answer = names(address, flags)
      answer.is_a?(Integer) ? resolution_error("getnameinfo", answer) : answer
    end

    # The form that IPSocket gives: `["AF_INET", 80, "localhost", "127.0.0.1"]`.
    def ip_fields(address, reverse)
      numeric = numeric_host(address)
      answer = names(address, Socket::NI_NUMERICSERV) if reverse
      host = answer.is_a?(Array) ? answer.first : numeric.dup
      [family_name(family_of(address)), port_of(address), host, numeric]
    end

    # Whether to look up the name of an address, by the flag given or else by the owner's setting.
    def reverse?(flag, owner)
      case flag
      when nil then !owner.do_not_reverse_lookup
      when true, :hostname then true
      when false, :numeric then false
      when Symbol then raise ArgumentError, "invalid reverse_lookup flag: #{flag.inspect}"
      else raise TypeError, "wrong argument type #{flag.class} (expected Symbol)"
      end
    end

    # The form that the `gethostbyname` methods give. The block presents each address.
    def host_entry(host)
      answers = resolve(host, nil, nil, :STREAM, nil, Socket::AI_CANONNAME)
      _, family, _, _, name = answers.first
      same_family = answers.filter_map { |address, own| address if own == family }
      [name || host_text(host), [], family, *same_family.map { yield _1 }]
    end

    # Yields each candidate until one raises no SystemCallError; if all do, so does this.
    def first_working(candidates)
      candidates.each_with_index do |candidate, index|
        return yield candidate
      rescue SystemCallError, IO::TimeoutError
        raise if index == candidates.size - 1
      end
    end

    private

    def host_text(host)
      return if host.nil?
      return [host].pack("N").bytes.join(".") if host.is_a?(Integer)

      text = string(host)
      raise ArgumentError, "hostname too long (#{text.bytesize})" if text.bytesize > 1024

      HOST_WORDS.fetch(text, text)
    end

    def service_text(service)
      return if service.nil?

      text = service.is_a?(Integer) ? service.to_s : string(service)
      text.empty? ? "0" : text
    end

    def resolution_error(call, code)
      error = Socket::ResolutionError.new("#{call}: #{lookup_failure(code)}")
      error.instance_variable_set(:@error_code, code)
      raise error
    end
  end
end
