class Client
  attr_reader :socket

  def connect = @socket = []
end

def socket_of(client) = client.socket
socket_of(Client.new).push("hello")
