# Sockets. The Rust half defines BasicSocket, Socket, the constants and the system calls.
class SocketError < StandardError
end

class Socket < BasicSocket
  Constants.constants.each { |name| const_set(name, Constants.const_get(name)) }

  class ResolutionError < SocketError
    attr_reader :error_code
  end
end

require "socket/names"
require "socket/addresses"
require "socket/addrinfo"
require "socket/basic_socket"
require "socket/socket"
require "socket/lookups"
require "socket/servers"
require "socket/ip"
require "socket/unix"
require "socket/option"
require "socket/ancillary_data"
require "socket/interfaces"

BasicSocket.private_constant :System
