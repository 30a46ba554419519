# options: --trace=json
port = { host: "a" }[:port]
port.succ
