# Words are split and quoted as a shell does it.
require "shellwords"

p %q(a "b c"'d' e\ f '' "x\"\y").shellsplit #=> ["a", "b cd", "e f", "", "x\"\\y"]
p(("a 'b".shellsplit rescue $!)) #=> #<ArgumentError: Unmatched quote at 2: ...'>
puts ["it's", "", "a=b c", "plain/1.txt"].shelljoin #=> it\'s '' a\=b\ c plain/1.txt
p Shellwords.split(Shellwords.escape("two\nlines $HOME")) #=> ["two\nlines $HOME"]
