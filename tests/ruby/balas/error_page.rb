# Who gets the page from the Rack middleware. No request here leaves the process.
require "balas/error_page"
require "stringio"

LOCAL = { "REQUEST_METHOD" => "GET", "PATH_INFO" => "/jars", "REMOTE_ADDR" => "127.0.0.1",
          "HTTP_HOST" => "localhost:9292", "HTTP_ACCEPT" => "text/html" }.freeze

def respond(changes = {}, options = {})
  Balas::ErrorPage.new(->(_) { 1 / 0 }, options).call(LOCAL.merge(changes).compact)
end

def served?(...)
  respond(...).first == 500
rescue ZeroDivisionError
  false
end

def served_with(name, *values) = values.select { |value| served?(name => value) }

%w[APP_ENV RACK_ENV RAILS_ENV].each { |name| ENV.delete(name) }
p served? #=> false
ENV["RACK_ENV"] = "production"
p served? #=> false
p served?({}, { enabled: true }) #=> true
p served?({ "REMOTE_ADDR" => "192.0.2.1" }, { enabled: true }) #=> false
ENV["APP_ENV"] = "development"
p served? #=> false
ENV.delete("RACK_ENV")
p served? #=> true
p served?({}, { enabled: false }) #=> false

p served_with("REMOTE_ADDR", "::1", "::ffff:127.0.0.1", "192.0.2.1", "127.0.0.1, 192.0.2.1", "", nil)
#=> ["::1", "::ffff:127.0.0.1"]
p served_with("HTTP_HOST", "[::1]:80", "shop.localhost", "127.0.0.1", "localhost.example", "\xFF",
              "127.0.0.1.example", "notlocalhost", "example.test\nlocalhost", nil)
#=> ["[::1]:80", "shop.localhost", "127.0.0.1"]
p served_with("HTTP_ORIGIN", "http://localhost:3000", "https://example.test", "null")
#=> ["http://localhost:3000"]
proxies = %w[FORWARDED X_FORWARDED_FOR X_FORWARDED_HOST X_REAL_IP CLIENT_IP CF_CONNECTING_IP VIA]
p proxies.select { |name| served?("HTTP_#{name}" => "127.0.0.1") } #=> []

log = StringIO.new
_, headers, body = respond("rack.errors" => log, "QUERY_STRING" => "q=\xFF".b, "PATH_INFO" => "/é")
p headers.values_at("content-type", "cache-control") #=> ["text/html; charset=utf-8", "no-store"]
p headers["content-length"] == body.join.bytesize.to_s #=> true
p body.join.include?("GET /é?q=") #=> true
puts log.string.lines.first #=> ZeroDivisionError: divided by 0
puts respond("HTTP_ACCEPT" => "*/*").last.join.lines.first #=> ZeroDivisionError: divided by 0
p respond("REQUEST_METHOD" => "HEAD").last #=> []
p Balas::ErrorPage.new(->(_) { [500, {}, ["mine"]] }).call(LOCAL.dup) #=> [500, {}, ["mine"]]
