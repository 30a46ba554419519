# The middleware on either side of a real Sinatra app. Rack::Lint checks each response.
require "balas/error_page"
require "rack/lint"
require "rack/mock"
require "sinatra/base"

def shop(inside: false, **settings)
  Class.new(Sinatra::Base) do
    set settings
    use Balas::ErrorPage if inside
    error(KeyError) { [404, "no such jar"] }
    error(ZeroDivisionError) { "sorry" }
    post("/jars/:name") { params[:size] * 2 }
    post("/missing") { {}.fetch(:jar) }
    post("/handled") { 1 / 0 }
  end
end

def ask(app, path = "/jars/honey?colour=amber", address: "127.0.0.1")
  password = %w[open sesame now].join("%21")
  cookie = "theme=dark; visit=#{"a1b2" * 5}"
  response = Rack::MockRequest.new(app).post(
    path, lint: true, input: "user%5Bpassword%5D=#{password}", "REMOTE_ADDR" => address,
          "CONTENT_TYPE" => "application/x-www-form-urlencoded", "HTTP_HOST" => "localhost:4567",
          "HTTP_ACCEPT" => "text/html", "HTTP_COOKIE" => cookie
  )
  body = response.body
  return "#{response.status} other" unless body.include?("Frames, innermost first")

  leaks = [password, password.gsub("%21", "!"), "a1b2" * 5].select { |text| body.include?(text) }
  "#{response.status} page#{" with params" if body.include?("&quot;amber&quot;")}#{leaks.join(" ")}"
end

outside = ->(**settings) { Balas::ErrorPage.new(shop(**settings)) }
puts "inside: #{ask(shop(inside: true))}"
puts "inside, quiet: #{ask(shop(inside: true, show_exceptions: false))}"
puts "outside: #{ask(outside.call)}"
puts "handled as 500: #{ask(outside.call(show_exceptions: false), "/handled")}"
puts "handled as 404: #{ask(outside.call(show_exceptions: false), "/missing")}"
puts "no route: #{ask(outside.call, "/nowhere")}"
puts "remote: #{ask(shop(inside: true, show_exceptions: false), address: "192.0.2.1")}"
ENV["RACK_ENV"] = "development"
puts "production, inside: #{ask(shop(inside: true, environment: :production))}"
puts "production, outside: #{ask(outside.call(environment: :production))}"
