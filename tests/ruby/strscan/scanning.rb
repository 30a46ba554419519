# StringScanner matches at its position, moves on, and remembers the match.
require "strscan"

scanner = StringScanner.new("let é = -42; rest")
p [scanner.scan(/\d/), scanner.check(/\w+/), scanner.scan("let"), scanner.skip(/\s+/), scanner.getch]
#=> [nil, "let", "let", 1, "é"]
p [scanner.pos, scanner.charpos, scanner.peek(2), scanner.match?(/\A =/), scanner.exist?(/;/)] #=> [6, 5, " =", 2, 7]
p [scanner.scan_until(/(?<sign>=)(x)? /), scanner[:sign], scanner.pre_match, scanner.named_captures]
#=> [" = ", "=", "let é ", {"sign" => "="}]
p [scanner.scan_integer, scanner.rest, scanner] #=> [-42, "; rest", #<StringScanner 12/18 "...= -42" @ "; res...">]
p [scanner.scan(/(;)(x)?/), scanner.captures, scanner.unscan.pos, scanner.terminate.eos?, scanner.getch]
#=> [";", [";", nil], 12, true, nil]
p((scanner.unscan rescue $!.class), (scanner.public_send(:pos=, 99) rescue $!))
#=> StringScanner::Error
#=> #<RangeError: index out of range>

fixed = StringScanner.new("ab", fixed_anchor: true)
p [fixed.getch, fixed.scan(/\Ab/), fixed.scan(/(?<=a)b/)] #=> ["a", nil, "b"]

shrinking = StringScanner.new(+"abc")
shrinking.scan(/abc/)
shrinking.string.clear
p [shrinking.scan(/a/), shrinking.rest, shrinking.eos?] #=> [nil, "", true]
