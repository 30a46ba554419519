# TCP and UDP sockets, which take a host and a port.
class IPSocket < BasicSocket
  def self.getaddress(host) = System.numeric_host(System.resolve(host, nil).dig(0, 0))

  def addr(reverse_lookup = nil) = ip_fields(getsockname, reverse_lookup)
  def peeraddr(reverse_lookup = nil) = ip_fields(getpeername, reverse_lookup)

  def recvfrom(length, flags = 0, buffer = nil)
    receive(length, flags, buffer) { |data, sender| [data, ip_fields(sender)] }
  end

  def inspect
    family, port, _, host = addr(false)
    "#{super.chop}, #{family}, #{host}, #{port}>"
  rescue IOError, SystemCallError, SocketError
    super
  end

  private

  def ip_fields(address, reverse_lookup = nil)
    System.ip_fields(address, System.reverse?(reverse_lookup, self)) unless address.empty?
  end

  def place(host, port) = "#{host.inspect} port #{port}"

  # Opens the socket anew for each address, until the block succeeds with one.
  def open_first_working(answers)
    System.first_working(answers) do |address, family, type, protocol|
      open_socket(family, type, protocol)
      System.closing_on_failure(self) { yield address, family }
    end
  end
end

class TCPSocket < IPSocket
  def self.gethostbyname(host)
    warn "TCPSocket.gethostbyname is deprecated; use Addrinfo.getaddrinfo instead.", uplevel: 1
    System.host_entry(host) { System.numeric_host(_1) }
  end

  # The addresses of the host are tried one after another, so `fast_fallback` changes nothing.
  def initialize(host, port, local_host = nil, local_port = nil, resolv_timeout: nil,
                 connect_timeout: nil, fast_fallback: nil)
    remotes = System.resolve(host, port, nil, :STREAM, timeout: resolv_timeout)
    if local_host || local_port
      locals = System.resolve(local_host, local_port, nil, :STREAM, timeout: resolv_timeout)
    end
    open_first_working(remotes) do |address, family|
      if locals
        local, = locals.find { _1[1] == family } || locals.first
        System.bind(self, local, place(local_host, local_port))
      end
      System.connect_within(self, address, connect_timeout) { place(host, port) }
    end
  end
end

class TCPServer < TCPSocket
  def initialize(host = nil, port)
    answers = System.resolve(host, port || 0, nil, :STREAM, nil, Socket::AI_PASSIVE)
    open_first_working(answers) do |address|
      System.set_option(self, Socket::SOL_SOCKET, Socket::SO_REUSEADDR, [1].pack("i"))
      System.bind(self, address, place(host, port))
      System.listen(self, Socket::SOMAXCONN)
    end
  end

  def listen(backlog) = System.listen(self, backlog)
  def accept = System.blocking(self, READABLE) { System.next_connection(self, TCPSocket) }.first
  def sysaccept = System.bare_descriptor(accept)

  def accept_nonblock(exception: true)
    System.next_connection(self, TCPSocket)&.first ||
      System.would_block(READABLE, "accept(2)", exception)
  end
end

class UDPSocket < IPSocket
  def initialize(family = Socket::AF_INET)
    open_socket(System.family(family), Socket::SOCK_DGRAM)
  end

  def bind(host, port) = with_address(host, port) { System.bind(self, _1, place(host, port)) }

  def connect(host, port)
    with_address(host, port) do |address|
      System.connect_within(self, address, timeout) { place(host, port) }
    end
  end

  def send(data, flags = 0, *target)
    return super if target.size < 2
    raise ArgumentError, "wrong number of arguments (given #{target.size + 2}, expected 2..4)" \
      if target.size > 2

    data, call = System.string(data), "sendto(2) for #{place(*target)}"
    with_address(*target) do |address|
      System.blocking(self, WRITABLE) { System.transmit(self, call, data, flags, address) }
    end
  end

  def recvfrom_nonblock(length, flags = 0, buffer = nil, exception: true)
    receive_now(length, flags, buffer, exception) { |data, sender| [data, ip_fields(sender)] }
  end

  private

  def with_address(host, port, &block)
    answers = System.resolve(host, port || 0, socket_family, :DGRAM)
    System.first_working(answers.map(&:first), &block)
  end
end
