# IPAddr: networks, membership and the short form of IPv6.
require "ipaddr"

network = IPAddr.new("192.168.2.77/24")
p network #=> #<IPAddr: IPv4:192.168.2.0/255.255.255.0>
p [network.include?("192.168.2.9"), network === IPAddr.new("192.168.3.1"), network.private?, network.prefix]
#=> [true, false, true, 24]
p network.to_range.then { [_1.first.to_s, _1.last.to_s, _1.count] } #=> ["192.168.2.0", "192.168.2.255", 256]
p %w[2001:db8:0:0:1:0:0:0 :: ::1 1:0:2:3:4:5:6:7 ::ffff:1.2.3.4 fe80::1%eth0].map { IPAddr.new(_1).to_s }
#=> ["2001:db8:0:0:1::", "::", "::1", "1:0:2:3:4:5:6:7", "::ffff:1.2.3.4", "fe80::1%eth0"]
p IPAddr.new("10.1.2.3/255.255.0.0").reverse #=> "0.0.1.10.in-addr.arpa"
p %w[1.2.3 1.2.3.256 1::2::3 1.2.3.4/33].map { IPAddr.new(_1) rescue $!.class }
#=> [IPAddr::InvalidAddressError, IPAddr::InvalidAddressError, IPAddr::InvalidAddressError, IPAddr::InvalidPrefixError]
