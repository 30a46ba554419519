# Datagrams keep their bounds and their sender; a Unix socket can carry a descriptor.
require "socket"
require "tmpdir"

inbox = UDPSocket.new
inbox.bind("127.0.0.1", 0)
outbox = UDPSocket.new
["ping", "", "a longer one"].each { outbox.send(_1, 0, "127.0.0.1", inbox.addr[1]) }
text, sender = inbox.recvfrom(16)
p [text, sender.values_at(0, 3), sender[1] == outbox.addr[1]]
#=> ["ping", ["AF_INET", "127.0.0.1"], true]
p inbox.recv(16) #=> ""
text, _, flags = inbox.recvmsg(8)
p [text, flags.anybits?(Socket::MSG_TRUNC)] #=> ["a longer", true]

left, right = UNIXSocket.pair
reader, writer = IO.pipe
left.send_io(reader)
writer.puts "through a copy"
p right.recv_io.gets #=> "through a copy\n"
left.sendmsg("two", 0, nil, Socket::AncillaryData.unix_rights(reader, writer))
text, _, _, control = right.recvmsg(scm_rights: true)
p [text, control.unix_rights.map(&:class)] #=> ["two", [IO, IO]]
p left.getpeereid == [Process.euid, Process.egid] #=> true

Dir.mktmpdir do |folder|
  path = File.join(folder, "door")
  UNIXServer.open(path) do |server|
    UNIXSocket.open(path) { _1 << "knock" }
    p [server.accept.read, server.path == path] #=> ["knock", true]
  end
end
