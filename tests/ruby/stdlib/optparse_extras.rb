# Completion, the optional parts of the library, and a handler's default value.
require "optparse/ac"
require "optparse/kwargs"
require "optparse/shellwords"

parser = OptionParser::AC.new
parser.on("--mode=MODE", %w[fast fair slow])
parser.on("--level[=N]") { |level = "usual"| p level }
parser.on("--run=WORDS", Shellwords) { |words| p words }
parser.ac_arg_with("tls", "Encrypt") { |choice| p choice }
p parser.candidate("--m"), parser.candidate("--mode=fa")
#=> ["--mode="]
#=> ["fast", "fair"]
parser.parse(["--level=3", "--level", "--run=ls 'a b'", "--with-tls=1", "--without-tls"])
#=> "3"
#=> "usual"
#=> ["ls", "a b"]
#=> "1"
#=> nil

def serve(host:, port: 80) = [host, port]
options = parser.define_by_keywords({}, method(:serve), port: [Integer])
parser.parse(%w[--host=here --port=8080])
p serve(**options) #=> ["here", 8080]
