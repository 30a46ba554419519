module Rack
  VERSION = [1, 3]
end
Rack::Session
