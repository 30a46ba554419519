# What Ruby's regexp syntax means: classes, anchors, repeats, groups and references.
p "é1_ ٣".scan(/\w/), "é1_ ٣".scan(/[[:word:]]/), "1٣".scan(/\d/), "1٣".scan(/(?u)\d/)
#=> ["1", "_"]
#=> ["é", "1", "_", "٣"]
#=> ["1"]
#=> ["1", "٣"]
p "fé g".scan(/\h/), "café au".scan(/\b\w/), "éa".index(/(?a)\ba/), "aβ漢".scan(/\p{Greek}|\p{Han}/)
#=> ["f"]
#=> ["c", "a"]
#=> 1
#=> ["β", "漢"]
p "abcdef".scan(/[a-f&&[^bd]]/).join, "a-]".scan(/[\]-]/), "\b".match?(/[\b]/), "aB".scan(/[^a]/i)
#=> "acef"
#=> ["-", "]"]
#=> true
#=> ["B"]
p "a\nb\n".gsub(/^/, ">"), "a\nb\n".gsub(/$/, "<"), "a\n".index(/\Z/), "a\n".match?(/\n^/), "a\n\n".scan(/^$/).size
#=> ">a\n>b\n"
#=> "a<\nb<\n<"
#=> 1
#=> false
#=> 1
p "a\nb"[/a.b/], "a\nb"[/a.b/m], "a\nb"[/(?m)a.b/], "aB"[/a(?i)b|c/], "ÉCOLE"[/école/i]
#=> nil
#=> "a\nb"
#=> "a\nb"
#=> "aB"
#=> "ÉCOLE"
p "  a b".gsub(/\G /, "_"), "price: 12"[/: \K\d+/], "a\r\nb\nc".split(/\R/), "e\u0301x".scan(/\X/).size
#=> "__a b"
#=> "12"
#=> ["a", "b", "c"]
#=> 2
p "aaa"[/a{,2}/], "aaa"[/a{2}?/], "aaa"[/a{1,2}?/], "aaa"[/a++a/], "aaaa"[/a{2}+/], "a{x}"[/a{x}/]
#=> "aa"
#=> "aa"
#=> "a"
#=> nil
#=> "aaaa"
#=> "a{x}"
p "abab"[/(ab)\1/], "aA"[/(?<x>a)\k<x>/i], "(a(b))c"[/(?<p>\((?:[^()]|\g<p>)*\))/], "ab"[/(a)?(?(1)b|c)/]
#=> "abab"
#=> "aA"
#=> "(a(b))"
#=> "ab"
p "$12 €13".scan(/(?<=\$)\d+/), "ab ac".index(/a(?!b)/), "/* a */ b */"[%r{/\*(?~\*/)\*/}]
#=> ["12"]
#=> 3
#=> "/* a */"
p "a b"[/a \  b # a comment/x], "ab"[/a(?#note)b/], "\x01é"[/\cA\xC3\xA9/], "A"[/\101/], "ab"[/\u{61 62}/]
#=> "a b"
#=> "ab"
#=> "\u0001é"
#=> "A"
#=> "ab"
p(/(?<a>x)(y)/.match("xy").to_a, /(?<a>x)|(?<a>y)/.match("y")[:a], /(?<d>\d){0}\g<d>-\g<d>/.match("1-2")[:d])
#=> ["xy", "x"]
#=> "y"
#=> "2"

# A pattern answers alike before and after it is compiled.
p Array.new(8) { "x ab=12;".match(/\b(\w+?)(x)?=(\d{1,3})/).to_a }.uniq #=> [["ab=12", "ab", nil, "12"]]
commented = / \w+ # such as C:\users\xavier
/x
p "abc"[commented], "#é"[/#\u00e9/]
#=> "abc"
#=> "#é"
