# Reading, cutting and assigning parts of a string.
text = "héllo"
p [text[1], text[-1], text[5], text[5, 1], text[6, 1], text[1, -1], text[1..3], text[-3..], text[9..], text[3..1]]
#=> ["é", "o", nil, "", nil, nil, "éll", "llo", nil, ""]
p [text["ll"], text["x"], text[/l+/], text[/(h)(.)/, 2], text[/(?<v>o)/, :v], text[/(h)/, 2], :symbol[1, 2]]
#=> ["ll", nil, "ll", "é", "o", nil, "ym"]
text = +"héllo world"
p [text.slice!(0), text.slice!(/ w/), text.slice!(-2..), text.slice!("x"), text] #=> ["h", " w", "ld", nil, "élloor"]
text[0] = "e"
text[1, 2] = ""
text[/o(r)/, 1] = "ü"
text["o"] = "OO"
text[text.size..] = "!"
p text #=> "eOOoü!"
p((text.[]=(20, "") rescue $!), (text.[]=("z", "") rescue $!), (text.[]=(/z/, "") rescue $!))
#=> #<IndexError: index 20 out of string>
#=> #<IndexError: string not matched>
#=> #<IndexError: regexp not matched>
p((text.[]=(20..21, "") rescue $!), (text.[]=(0, -1, "") rescue $!), (text[nil] rescue $!))
#=> #<RangeError: 20..21 out of range>
#=> #<IndexError: negative length -1>
#=> #<TypeError: no implicit conversion from nil to integer>
