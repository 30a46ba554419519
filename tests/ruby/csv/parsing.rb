# Quoted fields hold separators, quotes and line ends; malformed text names its line.
require "csv"

p CSV.parse(%(a,,""\n"b,""c""","d\ne"\n\n)) #=> [["a", nil, ""], ["b,\"c\"", "d\ne"], []]
p CSV.parse("# note\r\n1; 2.5 ;x\r\n", col_sep: ";", strip: true, skip_lines: /^#/, converters: :numeric)
#=> [[1, 2.5, "x"]]
p CSV.parse_line(%(a"b,"c"d), liberal_parsing: true) #=> ["a\"b", "\"c\"d"]
p((CSV.parse(%(a\n"b)) rescue $!)) #=> #<CSV::MalformedCSVError: Unclosed quoted field in line 2.>
p((CSV.parse(%(a\nb\nc"d)) rescue $!)) #=> #<CSV::MalformedCSVError: Illegal quoting in line 3.>
p((CSV.parse(%("a"b)) rescue $!))
#=> #<CSV::MalformedCSVError: Any value after quoted field isn't allowed in line 1.>
