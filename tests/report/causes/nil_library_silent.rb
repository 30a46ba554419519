require "uri"

host = URI("mailto:ada@example.test").host
host.upcase
