def connect(host:, port:) = nil

options = { host: "db", port: 5432 }
connect(options)
