config = { "host" => "localhost", "port" => 80 }
config.fetch("prot")
