# Options are matched by name or abbreviation, converted, and listed in the help text.
require "optparse"

parser = OptionParser.new("Usage: tool") do |options|
  options.on("-v", "--[no-]verbose", "Say more")
  options.on("-n", "--count N", Integer, "How many", "(at most)")
  options.separator "Rarely:"
  options.on("--mode MODE", %i[fast fair])
  options.on("--list A,B", Array)
  options.on("--color[=WHEN]")
  options.on("--dry-run [LEVEL]", Float)
  options.on_tail("-x", "--an-exceedingly-long-name=VALUE", "Below")
end

read = lambda do |line|
  rest = parser.parse(line.split, into: (found = {}))
  [found, rest]
rescue OptionParser::ParseError => error
  error.message.lines.first.chomp
end

p read["-vn0x10 file --no-verb -- -v"] #=> [{verbose: false, count: 16}, ["file", "-v"]]
p read["--mode fas --list=a,b --color later"] #=> [{mode: :fast, list: ["a", "b"], color: nil}, ["later"]]
p read["--d-r 1.5 --color=red"] #=> [{"dry-run": 1.5, color: "red"}, []]
p read["--dry-run word"] #=> "invalid argument: --dry-run word"
p read["--count"] #=> "missing argument: --count"
p read["-n x"] #=> "invalid argument: -n x"
p read["--mode fa"] #=> "ambiguous argument: --mode fa"
p read["--co"] #=> "ambiguous option: --co"
p read["--verbose=1"] #=> "needless argument: --verbose=1"
p read["-vq"] #=> "invalid option: -q"
p parser.order(%w[-v stop -v]) #=> ["stop", "-v"]
p OptionParser.new.getopts(%w[-a -b 1 --size 2], "ab:c", "size:", "name:anon")
#=> {"a" => true, "b" => "1", "c" => false, "size" => "2", "name" => "anon"}
puts parser
#=> Usage: tool
#=>     -v, --[no-]verbose               Say more
#=>     -n, --count N                    How many
#=>                                      (at most)
#=> Rarely:
#=>         --mode MODE
#=>         --list A,B
#=>         --color[=WHEN]
#=>         --dry-run [LEVEL]
#=>     -xVALUE,                         Below
#=>         --an-exceedingly-long-name
