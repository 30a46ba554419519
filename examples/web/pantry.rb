# A Sinatra app under WEBrick, with a session and gzip: `balas examples/web/pantry.rb [PORT]`.
require "json"
require "securerandom"
require "sinatra/base"
require "rack/handler/webrick"

class Pantry < Sinatra::Base
  set :environment, :production
  set :session_secret, SecureRandom.hex(32)
  enable :sessions
  use Rack::Deflater

  get "/" do
    redirect "/jars/honey"
  end

  get "/jars/:name" do
    content_type :json
    JSON.generate(name: params[:name], size: params.fetch("size", "small"))
  end

  get "/stock" do
    Array.new(5000) { |shelf| "shelf #{shelf}: empty\n" }.join
  end

  post "/visits" do
    session[:visits] = session.fetch(:visits, 0) + 1
    "visit #{session[:visits]}"
  end
end

server = WEBrick::HTTPServer.new(BindAddress: "127.0.0.1", Port: ARGV.fetch(0, 0), AccessLog: [],
                                 Logger: WEBrick::Log.new($stderr, WEBrick::Log::WARN))
server.mount("/", Rack::Handler::WEBrick, Pantry)
trap("INT") { server.shutdown }
puts "http://127.0.0.1:#{server.config[:Port]}"
$stdout.flush
server.start
