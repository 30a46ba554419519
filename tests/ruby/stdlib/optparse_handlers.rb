require "optparse"

parser = OptionParser.new("Usage")
parser.on("", "--level[=N]", "How loud") { |level = "usual"| p level }
parser.on("--name[=N]", &->(name = "unused") { p name })
parser.parse(%w[--level --name])
#=> "usual"
#=> nil
p parser.help.lines[1].split #=> ["--level[=N]", "How", "loud"]
