# Lets an option take words that are quoted as for a shell.
require "optparse"
require "shellwords"

OptionParser.accept(Shellwords) { |text| text && Shellwords.split(text) }
