# Socket's class methods that set up servers and serve them in a loop.
class Socket < BasicSocket
  # Where a datagram came from, and the way to answer it.
  class UDPSource
    attr_reader :remote_address, :local_address

    def initialize(remote_address, local_address, &reply)
      @remote_address, @local_address, @reply = remote_address, local_address, reply
    end

    def reply(message) = @reply.call(message)

    def inspect
      "#<#{self.class}: #{remote_address.inspect_sockaddr} to #{local_address.inspect_sockaddr}>"
    end
  end

  class << self
    def tcp_server_sockets(host = nil, port, &block)
      System.lend(on_each_address(host, port, :STREAM, &:listen), &block)
    end

    def udp_server_sockets(host = nil, port, &block)
      System.lend(on_each_address(host, port, :DGRAM, &:bind), &block)
    end

    def unix_server_socket(path)
      has_file = !(path.to_s.empty? || path.to_s.start_with?("\0"))
      File.unlink(path) if has_file && File.socket?(path) && File.owned?(path)
      socket = Addrinfo.unix(path).listen
      return socket unless block_given?

      begin
        yield socket
      ensure
        socket.close
        File.unlink(path) if has_file
      end
    end

    def tcp_server_loop(host = nil, port, &block)
      tcp_server_sockets(host, port) { |sockets| accept_loop(sockets, &block) }
    end

    def udp_server_loop(host = nil, port, &block)
      udp_server_sockets(host, port) { |sockets| udp_server_loop_on(sockets, &block) }
    end

    def unix_server_loop(path, &block)
      unix_server_socket(path) { |socket| accept_loop(socket, &block) }
    end

    def accept_loop(*sockets)
      sockets = sockets.flatten(1)
      raise ArgumentError, "no sockets" if sockets.empty?

      while (ready = IO.select(sockets))
        ready.first.each do |server|
          socket, peer = server.accept_nonblock(exception: false)
          yield socket, peer unless socket == :wait_readable
        end
      end
    end

    def udp_server_loop_on(sockets, &block)
      while (ready = IO.select(sockets))
        udp_server_recv(ready.first, &block)
      end
    end

    def udp_server_recv(sockets)
      sockets.each do |socket|
        message, sender = socket.recvmsg_nonblock(exception: false)
        next if message == :wait_readable

        yield message, UDPSource.new(sender, socket.local_address) { socket.send(_1, 0, sender) }
      end
    end

    private

    # The sockets that the block makes of the host's addresses. With port 0 they share a free one.
    def on_each_address(host, port, type, attempts = 10, &open)
      addresses = Addrinfo.getaddrinfo(host, port, nil, type, nil, AI_PASSIVE).uniq(&:to_sockaddr)
      failure = nil
      System.closing_on_failure([]) do |sockets|
        addresses.each do |address|
          shared_port = sockets.first&.local_address&.ip_port
          address = address.family_addrinfo(address.ip_address, shared_port) if shared_port
          sockets << open.call(address)
        rescue Errno::EAFNOSUPPORT, Errno::EADDRNOTAVAIL, Errno::EPROTONOSUPPORT => failure
          next
        end
        raise failure if sockets.empty?
      end
    rescue Errno::EADDRINUSE
      addresses.first.ip_port.zero? && (attempts -= 1).positive? ? retry : raise
    end
  end
end
