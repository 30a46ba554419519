raise IOError, "remote failure", ["server.rb:7:in 'handle'", "server.rb:1"]
