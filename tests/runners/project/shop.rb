require "sinatra/base"
require "rack/mock"
require_relative "lib/till"

class Shop < Sinatra::Base
  set :environment, :production
  get("/add") { Till.new.add(1, params[:item].to_sym).to_s }
end

def visit(app, path) = Rack::MockRequest.new(app).get(path, "rack.errors" => $stderr)

2.times { puts visit(Shop, "/add?item=cofee").status } if $0 == __FILE__
