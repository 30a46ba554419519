require "rack"
require "socket"
require_relative "lib/till"

app = ->(_env) { Till.new.add(1, :cofee) }
Rack::Handler::WEBrick.run(app, Host: "127.0.0.1", Port: 0, AccessLog: []) do |server|
  Thread.new do
    TCPSocket.open("127.0.0.1", server[:Port]) do |socket|
      socket.write("GET /add HTTP/1.0\r\n\r\n")
      puts socket.read[/\d{3}/]
    end
    server.shutdown
  end
end
