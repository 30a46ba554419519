# Numbers, strings, symbols, word lists and regexps in their rarer spellings.
p [0x1f, 0b11, 0o17, 017, 0d19, 1_000, 1e3, 1.5e-1, 18446744073709551616]
#=> [31, 3, 15, 15, 19, 1000, 1000.0, 0.15, 18446744073709551616]
p [?a, ?\n, ?\C-a, ?\u00e9] #=> ["a", "\n", "\u0001", "é"]
p "\101\x42\u{43 44}\s\q", 'a\n\'\\' #=> "ABCD q"
#=> "a\\n'\\"
p "\M-a\c?".bytes #=> [225, 127]
p "one " 'two ' "#{1 + 2}" #=> "one two 3"
p %q(a (nested) b), %[#{1}], %|a\|b| #=> "a (nested) b"
#=> "1"
#=> "a|b"
@name = "x"
$name = "y"
p "#@name #$name #@ #$ #" #=> "x y \#@ \#$ #"
p %w[a b\ c \n], %W[a#{1 + 1}b \n], %i[a b] #=> ["a", "b c", "\\n"]
#=> ["a2b", "\n"]
#=> [:a, :b]
p [:[]=, :+@, :a?, :b=, :"a#{1}", %s(c d), :@a, :$1] #=> [:[]=, :+@, :a?, :b=, :a1, :"c d", :@a, :$1]
p({ if: 1, "a b": 2, :c=>3, d?: 4 }) #=> {if: 1, "a b": 2, c: 3, d?: 4}
p [%r{a/b}.source, /a\/b/.source, %r!a\!!.source, /a\
b/.source] #=> ["a/b", "a/b", "a!", "ab"]
p(true ? "a":"b") #=> "a"
