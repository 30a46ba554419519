# A literal or a symbol's name will be frozen in a later Ruby: `+@` copies it, and its first change can warn.
def Warning.warn(text, category:) = p([category, text[/(literal string|string returned).* in the future/]])
literal = "a"
p [(+literal).equal?(literal), literal.frozen?] #=> [false, false]
literal << "b"
p (+literal).equal?(literal) #=> true
Warning[:deprecated] = true
"a" << "b" << "c" #=> [:deprecated, "literal string will be frozen in the future"]
:a.to_s.upcase! #=> [:deprecated, "string returned by :a.to_s will be frozen in the future"]
"a".clone.clear #=> [:deprecated, "literal string will be frozen in the future"]
"a".dup << "b"
p (-%w[x y].join).equal?("xy".freeze) #=> true
