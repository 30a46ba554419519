require "rack"
require "rack/mock"
require_relative "lib/till"

app = Rack::ShowExceptions.new(->(_env) { Till.new.add(1, :cofee) })
response = Rack::MockRequest.new(app).get("/add", "rack.errors" => $stderr)
puts response.status, response.body.lines.first
