# succ counts up from the right, and upto counts from one string to another.
p %w[a az Zz zz99 a9 -9 1.9.9 a-9 <<z>> *** 0x9].map(&:succ)
#=> ["b", "ba", "AAa", "aaa00", "b0", "-10", "2.0.0", "a-10", "<<aa>>", "**+", "0y0"]
p ["".succ, "é".succ, "Ö".succ, "\xff".b.succ, "\x7f".succ, "a\xff".succ]
#=> ["", "ê", "Ø", "\x01\x00", "\u0001\u0000", "b\xFF"]
p ["a".upto("e").to_a, "8".upto("11").to_a, "08".upto("11", true).to_a]
#=> [["a", "b", "c", "d", "e"], ["8", "9", "10", "11"], ["08", "09", "10"]]
p ["ay".upto("bb").to_a, "b".upto("a").to_a, "25".upto("5").to_a, "a".upto("zz").count]
#=> [["ay", "az", "ba", "bb"], [], [], 702]
