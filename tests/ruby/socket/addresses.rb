# Addresses, options and the names of constants. Only numbers and `localhost` are resolved.
require "socket"

def failure = (yield rescue "#{$!.class}: #{$!.message}")

p Addrinfo.tcp("127.0.0.1", 80) #=> #<Addrinfo: 127.0.0.1:80 TCP>
p Addrinfo.udp("::1", 53) #=> #<Addrinfo: [::1]:53 UDP>
p Addrinfo.getaddrinfo("localhost", 80, :INET, :STREAM).first
#=> #<Addrinfo: 127.0.0.1:80 TCP (localhost)>
p Addrinfo.unix("door") #=> #<Addrinfo: UNIX door SOCK_STREAM>
p Marshal.load(Marshal.dump(Addrinfo.tcp("127.0.0.1", 80))) #=> #<Addrinfo: 127.0.0.1:80 TCP>
p Addrinfo.ip("::ffff:127.0.0.1").ipv6_to_ipv4.ipv4_loopback? #=> true
p Socket.unpack_sockaddr_in(Socket.sockaddr_in(8080, "127.0.0.1")) #=> [8080, "127.0.0.1"]
p Socket::Option.linger(true, 3) #=> #<Socket::Option: UNSPEC SOCKET LINGER on 3sec>
p Socket.ip_address_list.any?(&:ipv4_loopback?) #=> true

puts failure { Socket.new(:INET, :RIVER) } #=> SocketError: unknown socket type: RIVER
puts failure { Addrinfo.ip("a\0b") } #=> ArgumentError: string contains null byte
puts failure { Addrinfo.unix("door").ip_port } #=> SocketError: need IPv4 or IPv6 address
begin
  Addrinfo.getaddrinfo("no number", 80, nil, nil, nil, Socket::AI_NUMERICHOST)
rescue Socket::ResolutionError => error
  p error.error_code == Socket::EAI_NONAME #=> true
end
