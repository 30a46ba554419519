# Socket: the system's socket calls one by one, and the clients that are made of them.
class Socket < BasicSocket
  class << self
    def pair(family, type = :STREAM, protocol = 0, &block)
      System.new_pair(self, family, type, protocol, &block)
    end
    alias socketpair pair

    # The addresses of the host are tried one after another, so `fast_fallback` changes nothing.
    def tcp(host, port, local_host = nil, local_port = nil, connect_timeout: nil,
            resolv_timeout: nil, fast_fallback: nil, &block)
      remotes = Addrinfo.getaddrinfo(host, port, nil, :STREAM, timeout: resolv_timeout)
      if local_host || local_port
        locals = Addrinfo.getaddrinfo(local_host, local_port, nil, :STREAM, nil, AI_PASSIVE,
                                      timeout: resolv_timeout)
        remotes.select! { |remote| locals.any? { _1.afamily == remote.afamily } }
        raise SocketError, "no appropriate local address" if remotes.empty?
      end
      socket = System.first_working(remotes) do |remote|
        next remote.connect(timeout: connect_timeout) unless locals

        remote.connect_from(locals.find { _1.afamily == remote.afamily }, timeout: connect_timeout)
      end
      System.lend(socket, &block)
    end

    def tcp_fast_fallback = false

    def tcp_fast_fallback=(wanted)
      raise NotImplementedError, "Socket.tcp_fast_fallback is not supported by balas" if wanted
    end

    def unix(path, &block) = Addrinfo.unix(path).connect(&block)
  end

  def initialize(family, type = :STREAM, protocol = nil)
    open_socket(System.family(family), System.socket_type(type), protocol || 0)
  end

  def ipv6only! = setsockopt(IPPROTO_IPV6, IPV6_V6ONLY, 1)
  def listen(backlog) = System.listen(self, backlog)

  def bind(address)
    address = System.packed(address)
    System.bind(self, address, System.place(address))
  end

  def connect(address)
    address = System.packed(address)
    System.connect_within(self, address, timeout) { System.place(address) }
  end

  def connect_nonblock(address, exception: true)
    address = System.packed(address)
    case (code = System.connect(self, address))
    when 0 then return 0
    when Errno::EINPROGRESS::Errno
      exception ? raise(EINPROGRESSWaitWritable, "connect(2) would block") : (return :wait_writable)
    when Errno::EISCONN::Errno then return 0 unless exception
    end
    raise SystemCallError.new("connect(2) for #{System.place(address)}", code)
  end

  def accept
    socket, peer = System.blocking(self, READABLE) { System.next_connection(self, Socket) }
    [socket, addrinfo_of(peer)]
  end

  def accept_nonblock(exception: true)
    socket, peer = System.next_connection(self, Socket)
    socket ? [socket, addrinfo_of(peer)] : System.would_block(READABLE, "accept(2)", exception)
  end

  def sysaccept
    socket, peer = accept
    [System.bare_descriptor(socket), peer]
  end

  def recvfrom(length, flags = 0, buffer = nil)
    receive(length, flags, buffer) { |data, sender| [data, addrinfo_of(sender)] }
  end

  def recvfrom_nonblock(length, flags = 0, buffer = nil, exception: true)
    receive_now(length, flags, buffer, exception) { |data, sender| [data, addrinfo_of(sender)] }
  end
end
