module Bundler
  # The version that comes with Ruby 3.4, whose interface this follows.
  VERSION = "2.6.2"
end
