# TCP on loopback: threads serve each other, and every wait can be cut short.
require "socket"
require "timeout"

def failure = (yield rescue "#{$!.class}: #{$!.message.sub(/\d{4,}/, "PORT")}")

server = TCPServer.new("127.0.0.1", 0)
port = server.addr[1]
p server.accept_nonblock(exception: false) #=> :wait_readable
p failure { server.gets }[/\A\S+/] #=> "Errno::ENOTCONN:"
puts failure { TCPServer.new("127.0.0.1", port) }
#=> Errno::EADDRINUSE: Address already in use - bind(2) for "127.0.0.1" port PORT
p failure { Timeout.timeout(0.01) { server.accept } } #=> "Timeout::Error: execution expired"

serving = Thread.new do
  loop { Thread.new(server.accept) { |peer| peer.each_line { peer.write(_1.upcase) }.close } }
rescue IOError => error
  error.message
end
calls = Array.new(5) do |number|
  Thread.new do
    TCPSocket.open("localhost", port) do |link|
      link.puts "call #{number}"
      link.close_write
      link.read
    end
  end
end
p calls.map(&:value).last #=> "CALL 4\n"

Socket.tcp("127.0.0.1", port, connect_timeout: 5) do |link|
  p link.remote_address.ip_unpack == ["127.0.0.1", port] #=> true
  p link.recv_nonblock(9, exception: false) #=> :wait_readable
  link.setsockopt(:TCP, :NODELAY, true)
  p link.getsockopt(:TCP, :NODELAY).bool #=> true
  link.timeout = 0.01
  p failure { link.gets }[/\A\S+/] #=> "IO::TimeoutError:"
  link.timeout = nil
  link.write("#{"x" * 1_000_000}\n")
  p link.gets.size #=> 1000001
  link.shutdown(:WR)
  p link.recv(1) #=> nil
end
server.close
p serving.value #=> "stream closed in another thread"

# A port that is bound but not listening refuses connections.
deaf = Addrinfo.tcp("127.0.0.1", 0).bind
puts failure { TCPSocket.new("127.0.0.1", deaf.local_address.ip_port) }
#=> Errno::ECONNREFUSED: Connection refused - connect(2) for "127.0.0.1" port PORT
