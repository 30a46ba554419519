# Away from a terminal, Readline and Reline read plain lines.
require "readline"
require "reline"
require "stringio"

Readline.input = StringIO.new("one\n\nif a\nend\n")
Readline.output = screen = StringIO.new
p Array.new(2) { Readline.readline("> ", true) } #=> ["one", ""]
p Reline.readmultiline(">> ", true) { |text| text.end_with?("end\n") } #=> "if a\nend"
p Reline.readline #=> nil
p Readline::HISTORY.to_a #=> ["one", "if a\nend"]
p screen.string #=> "> > >> >> "
