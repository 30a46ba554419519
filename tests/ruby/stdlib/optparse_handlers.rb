require "optparse"

parser = OptionParser.new("Usage")
parser.on("", "--level[=N]", "How loud") { |level = "usual"| p level }
parser.on("--name[=N]", &->(name = "unused") { p name })
parser.parse(%w[--level --name])
#=> "usual"
#=> nil
p parser.help.lines[1].split #=> ["--level[=N]", "How", "loud"]

options = {}
parser = OptionParser.new
parser.on("--[no-]fail-fast[=COUNT]")
parser.on("-n", "--no-colour")
parser.on("-t", "--type [TYPE]", %i[text binary])
p parser.parse(%w[--fail-fast -n -t notes.txt], into: options) #=> ["notes.txt"]
p options.values #=> [true, false, nil]
