# The program that `balas -S gem` runs.
require "rubygems/gem_runner"

Gem::GemRunner.new.run(ARGV)
