def port(config) = config.dig(:db, :prot)

port({db: {host: "h", port: 5}}) + 1
