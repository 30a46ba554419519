# Unix sockets, which take a path.
class UNIXSocket < BasicSocket
  class << self
    def pair(type = :STREAM, protocol = 0, &block)
      System.new_pair(self, Socket::AF_UNIX, type, protocol, &block)
    end
    alias socketpair pair
  end

  def initialize(path)
    open_at(path) { |address| System.connect_within(self, address, nil) { System.place(address) } }
  end

  def path = path_of(getsockname)
  def addr = ["AF_UNIX", path]
  def peeraddr = ["AF_UNIX", path_of(getpeername)]

  def recvfrom(length, flags = 0, buffer = nil)
    receive(length, flags, buffer) { |data, sender| [data, ["AF_UNIX", path_of(sender)]] }
  end

  def send_io(io)
    number = io.respond_to?(:fileno) ? io.fileno : Integer.try_convert(io)
    raise TypeError, "neither IO nor file descriptor" unless number

    sendmsg("\0", 0, nil, [Socket::SOL_SOCKET, Socket::SCM_RIGHTS, [number].pack("i")])
    nil
  end

  def recv_io(type = IO, mode = nil)
    *, control = System.blocking(self, READABLE) { next_message(1, 0, nil) }
    level, kind, data = control if control.is_a?(Array)
    unless level == Socket::SOL_SOCKET && kind == Socket::SCM_RIGHTS && !data.empty?
      raise SocketError, "file descriptor was not passed"
    end
    number, *extra = data.unpack("i*")
    extra.each { IO.for_fd(_1).close }
    type ? type.for_fd(number, *mode) : number
  end

  private

  def path_of(address)
    path = System.path_of(address)
    path.start_with?("\0") ? path : path.force_encoding(Encoding.find("filesystem"))
  end

  def open_at(path)
    address = System.of_path(path)
    raise ArgumentError, "path name contains null byte" if path_of(address).b.match?(/\A[^\0]+\0/n)

    open_socket(Socket::AF_UNIX, Socket::SOCK_STREAM)
    System.closing_on_failure(self) { yield address }
  end
end

class UNIXServer < UNIXSocket
  def initialize(path)
    open_at(path) do |address|
      System.bind(self, address, System.place(address))
      System.listen(self, Socket::SOMAXCONN)
    end
  end

  def listen(backlog) = System.listen(self, backlog)
  def accept = System.blocking(self, READABLE) { System.next_connection(self, UNIXSocket) }.first
  def sysaccept = System.bare_descriptor(accept)

  def accept_nonblock(exception: true)
    System.next_connection(self, UNIXSocket)&.first ||
      System.would_block(READABLE, "accept(2)", exception)
  end
end
