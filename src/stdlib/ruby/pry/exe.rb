# The program that `balas -S pry` and `balas -S irb` run before their prompt opens.
require "pry/cli"

Pry::CLI.prepare(Pry::CLI.parse_options)
