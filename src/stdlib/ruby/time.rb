# Reading a Time from text, and writing it for mail and HTTP.
require "date"
require "time/native"

class Time
  # The version that comes with Ruby 3.4, whose interface and messages this follows.
  VERSION = "0.4.1"
end
