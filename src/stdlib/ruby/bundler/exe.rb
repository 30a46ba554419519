# The program that `balas -S bundle` runs.
require "bundler/cli"

Bundler::CLI.start(ARGV)
