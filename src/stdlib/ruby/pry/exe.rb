# The program that `balas -S pry` and `balas -S irb` run.
require "pry/cli"

Pry::CLI.start(Pry::CLI.parse_options)
