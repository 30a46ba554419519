# A processor and an operating system, as gems name them.
module Gem
  class Platform
    RUBY = "ruby"
    CURRENT = "current"

    def self.local = new(RUBY_PLATFORM)

    # Whether a gem that is built for this platform can be used here.
    def self.match_gem?(platform, _name = nil)
      [RUBY, ""].include?(platform.to_s) || new(platform) === local
    end

    def self.match_spec?(spec) = match_gem?(spec.platform)

    attr_accessor :cpu, :os, :version

    def initialize(name)
      parts = name.is_a?(Array) ? name : name.to_s.split("-", 3)
      @cpu, @os, @version = parts.size == 1 ? [nil, *parts] : parts
      @os, @version = $1, $2 if @os =~ /\A(darwin|\w+bsd)(\d.*)/
    end

    def to_a = [cpu, os, version]
    def to_s = to_a.compact.join("-")
    def ==(other) = other.is_a?(Platform) && to_a == other.to_a
    alias eql? ==
    def hash = to_a.hash

    # Whether the two agree in all that both of them say.
    def ===(other)
      return false unless other.is_a?(Platform) && os == other.os

      cpus = [cpu, other.cpu].compact.map { _1.sub("arm64", "aarch64") } - ["universal"]
      cpus.uniq.size <= 1 && [version, other.version].compact.uniq.size <= 1
    end
  end
end
