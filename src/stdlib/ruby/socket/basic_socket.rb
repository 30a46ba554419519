# BasicSocket: what every socket can do, and the waiting that turns a call into a blocking one.
module BasicSocket::System
  class << self
    attr_accessor :numeric_by_default

    # Tries the block until it gives something, waiting for the socket in between.
    def blocking(socket, events)
      until (result = yield)
        wait(socket, events, socket.timeout) or
          raise IO::TimeoutError, "Blocking operation timed out!"
      end
      result
    end

    def would_block(events, call, exception)
      unless [true, false].include?(exception)
        raise ArgumentError, "expected true or false as exception: #{exception.inspect}"
      end
      reading = events == IO::READABLE
      return reading ? :wait_readable : :wait_writable unless exception

      raise reading ? IO::EAGAINWaitReadable : IO::EAGAINWaitWritable, "#{call} would block"
    end

    # Connects, or raises `expiry` after so many seconds. The block names the peer for a message.
    def connect_within(socket, address, seconds, expiry = IO::TimeoutError)
      code = connect(socket, address)
      # A Unix server with a full backlog gives no event to wait for.
      while code == Errno::EAGAIN::Errno && family_of(address) == Socket::AF_UNIX
        raise expiry, "Connect timed out!" if seconds && (seconds -= 0.01).negative?

        sleep 0.01
        code = connect(socket, address)
      end
      if [Errno::EINPROGRESS::Errno, Errno::EALREADY::Errno, Errno::EINTR::Errno].include?(code)
        unless wait(socket, IO::WRITABLE, seconds)
          raise expiry, expiry == Errno::ETIMEDOUT ? "user specified timeout" : "Connect timed out!"
        end
        code = option(socket, Socket::SOL_SOCKET, Socket::SO_ERROR).unpack1("i")
      end
      code.zero? ? 0 : raise(SystemCallError.new("connect(2) for #{yield}", code))
    end

    def place(address)
      return path_of(address) if family_of(address) == Socket::AF_UNIX

      Addrinfo.new(address).inspect_sockaddr
    end

    # Gives the next connection, as an instance of `type`, and its peer's address.
    def next_connection(server, type)
      socket = type.allocate
      peer = accept(server, socket) or return
      [stamped(socket), peer]
    end

    # Gives up a socket's descriptor to the caller.
    def bare_descriptor(socket)
      socket.autoclose = false
      socket.fileno
    end

    def stamped(socket)
      socket.do_not_reverse_lookup = numeric_by_default
      socket
    end

    def new_pair(type, family, kind, protocol)
      ends = [type.allocate, type.allocate]
      pair(*ends, family(family), socket_type(kind), protocol || 0)
      ends.each { stamped(_1) }
      lend(ends) { return yield(*ends) } if block_given?
      ends
    end

    # Yields one socket or a list of them, and then closes them; without a block, just gives them.
    def lend(sockets)
      return sockets unless block_given?

      begin
        yield sockets
      ensure
        [sockets].flatten.each(&:close)
      end
    end

    def closing_on_failure(sockets)
      yield sockets
      done = sockets
    ensure
      [sockets].flatten.each(&:close) unless done
    end
  end

  self.numeric_by_default = true
end

class BasicSocket < IO
  # The first guess at the size of a message, and the room for its control data.
  MESSAGE_SIZE = 65_536
  CONTROL_SIZE = 4096
  # Where to reach a socket that is bound to every address.
  LOOPBACKS = { "0.0.0.0" => "127.0.0.1", "::" => "::1", "::ffff:0.0.0.0" => "::1" }.freeze
  private_constant :MESSAGE_SIZE, :CONTROL_SIZE, :LOOPBACKS

  class << self
    def do_not_reverse_lookup = System.numeric_by_default

    def do_not_reverse_lookup=(flag)
      System.numeric_by_default = !!flag
    end

    def for_fd(descriptor)
      socket = allocate
      System.adopt(socket, descriptor)
      System.stamped(socket)
    end
  end

  def do_not_reverse_lookup = @do_not_reverse_lookup != false

  def do_not_reverse_lookup=(flag)
    @do_not_reverse_lookup = !!flag
  end

  def getsockname = System.address(self, false)
  def getpeername = System.address(self, true)
  def local_address = addrinfo_of(getsockname)
  def remote_address = addrinfo_of(getpeername)

  def connect_address
    own = local_address
    if own.ip?
      raise SocketError, "unbound IP socket" if own.ip_port.zero?

      loopback = LOOPBACKS[own.ip_address]
      return addrinfo_of(Socket.sockaddr_in(own.ip_port, loopback)) if loopback
    elsif own.unix? && own.unix_path.empty?
      raise SocketError, "unbound Unix socket"
    end
    own
  end

  def getpeereid
    unless socket_family == Socket::AF_UNIX
      raise ArgumentError, "Only Unix sockets have the ids of their peer"
    end
    System.peer_ids(self)
  end

  def getsockopt(level, name)
    family = socket_family
    level = System.level(family, level)
    name = System.option_name(family, level, name)
    Socket::Option.new(family, level, name, System.option(self, level, name))
  end

  def setsockopt(*setting)
    if setting.size == 1
      option = setting.first
      raise TypeError, "wrong argument type #{option.class} (expected Socket::Option)" \
        unless option.is_a?(Socket::Option)
      setting = [option.level, option.optname, option.data]
    elsif setting.size != 3
      raise ArgumentError, "wrong number of arguments (given #{setting.size}, expected 1 or 3)"
    end
    level, name, value = setting
    unless level.is_a?(Integer) && name.is_a?(Integer)
      family = socket_family
      level = System.level(family, level)
      name = System.option_name(family, level, name)
    end
    value = value ? 1 : 0 if true.equal?(value) || false.equal?(value)
    System.set_option(self, level, name, value.is_a?(Integer) ? [value].pack("i") : value)
  end

  def shutdown(how = nil)
    how = System.number(how.nil? ? Socket::SHUT_RDWR : how, "shutdown argument", "SHUT_")
    unless [Socket::SHUT_RD, Socket::SHUT_WR, Socket::SHUT_RDWR].include?(how)
      raise ArgumentError, "'how' should be either :SHUT_RD, :SHUT_WR, :SHUT_RDWR"
    end
    System.shutdown(self, how)
  end

  def close_read = (close unless System.close_half(self, Socket::SHUT_RD))
  def close_write = (close unless System.close_half(self, Socket::SHUT_WR))

  def send(data, flags = 0, target = nil)
    data, target = System.string(data), target && System.packed(target)
    call = target ? "sendto(2)" : "send(2)"
    System.blocking(self, WRITABLE) { System.transmit(self, call, data, flags, target) }
  end

  def sendmsg(data, flags = 0, target = nil, *controls)
    System.blocking(self, WRITABLE) { send_message(data, flags, target, controls) }
  end

  def sendmsg_nonblock(data, flags = 0, target = nil, *controls, exception: true)
    send_message(data, flags, target, controls) ||
      System.would_block(WRITABLE, "sendmsg(2)", exception)
  end

  def recv(length, flags = 0, buffer = nil) = receive(length, flags, buffer) { |data, _| data }

  def recv_nonblock(length, flags = 0, buffer = nil, exception: true)
    receive_now(length, flags, buffer, exception) { |data, _| data }
  end

  def recvmsg(length = nil, flags = 0, control_size = nil, scm_rights: false)
    message = System.blocking(self, READABLE) { next_message(length, flags, control_size) }
    present_message(message, length, scm_rights)
  end

  def recvmsg_nonblock(length = nil, flags = 0, control_size = nil, scm_rights: false,
                       exception: true)
    message = next_message(length, flags, control_size)
    return System.would_block(READABLE, "recvmsg(2)", exception) unless message

    present_message(message, length, scm_rights)
  end

  private

  def open_socket(family, type, protocol = 0)
    System.open(self, family, type, protocol)
    System.stamped(self)
  end

  def socket_family = System.family_of(System.address(self, false))
  def socket_type = System.option(self, Socket::SOL_SOCKET, Socket::SO_TYPE).unpack1("i")
  def addrinfo_of(address) = Addrinfo.new(address, System.family_of(address), socket_type)

  # No bytes are an empty datagram, but the end of a stream.
  def ended?(data, length) = data.empty? && length != 0 && socket_type != Socket::SOCK_DGRAM

  def receive(length, flags, buffer, &block)
    flags = System.integer(flags || 0)
    if flags.anybits?(Socket::MSG_DONTWAIT)
      message = System.receive(self, "recvfrom(2)", length, flags) or
        raise Errno::EAGAIN, "recvfrom(2)"
    else
      events = flags.anybits?(Socket::MSG_OOB) ? READABLE | PRIORITY : READABLE
      message = System.blocking(self, events) { System.receive(self, "recvfrom(2)", length, flags) }
      complete(message.first, length, flags) if flags.anybits?(Socket::MSG_WAITALL)
    end
    deliver(message, length, buffer, &block)
  end

  def complete(data, length, flags)
    return if flags.anybits?(Socket::MSG_PEEK) || socket_type != Socket::SOCK_STREAM

    while data.bytesize < length && (more = recv(length - data.bytesize))
      data << more
    end
  end

  def receive_now(length, flags, buffer, exception, &block)
    message = System.receive(self, "recvfrom(2)", length, flags || 0)
    return System.would_block(READABLE, "recvfrom(2)", exception) unless message

    deliver(message, length, buffer, &block)
  end

  def deliver((data, sender), length, buffer)
    if buffer
      buffer = System.string(buffer)
      data = buffer.replace(data.force_encoding(buffer.encoding))
    end
    yield data, sender unless ended?(data, length)
  end

  def send_message(data, flags, target, controls)
    fields = controls.flat_map do |control|
      next [control.level, control.type, control.data] unless control.respond_to?(:to_ary)
      raise ArgumentError, "an argument of control message must have 3 elements" \
        if control.size != 3

      control = Socket::AncillaryData.new(socket_family, *control)
      [control.level, control.type, control.data]
    end
    System.transmit(self, "sendmsg(2)", data, flags || 0, target && System.packed(target), *fields)
  end

  # Without a length, it peeks with ever more room until the whole message fits.
  def next_message(length, flags, control_size)
    flags = System.integer(flags || 0)
    unless length
      length = MESSAGE_SIZE
      while (peeked = System.receive(self, "recvmsg(2)", length, flags | Socket::MSG_PEEK))
        break unless peeked[0].bytesize == length && peeked[2].anybits?(Socket::MSG_TRUNC)

        length *= 2
      end
    end
    System.receive(self, "recvmsg(2)", length, flags, control_size || CONTROL_SIZE)
  end

  def present_message((data, sender, flags, *controls), length, keeps_rights)
    return if controls.empty? && ended?(data, length)

    controls = controls.map do |fields|
      Socket::AncillaryData.new(socket_family, *fields).__send__(:take_rights, keeps_rights)
    end
    [data, addrinfo_of(sender), flags, *controls]
  end
end
