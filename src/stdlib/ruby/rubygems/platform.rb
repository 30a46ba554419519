# A processor and an operating system, as gems name them.
module Gem
  class Platform
    RUBY = "ruby"
    CURRENT = "current"

    def self.local = new(RUBY_PLATFORM)

    attr_accessor :cpu, :os, :version

    def initialize(name)
      parts = name.is_a?(Array) ? name : name.to_s.split("-", 3)
      @cpu, @os, @version = parts.size == 1 ? [nil, *parts] : parts
    end

    def to_a = [cpu, os, version]
    def to_s = to_a.compact.join("-")
    def ==(other) = other.is_a?(Platform) && to_a == other.to_a
    alias eql? ==
    def hash = to_a.hash
  end
end
