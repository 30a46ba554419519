# split and scan.
p " a  b\tc ".split, " a  b c ".split(" ", 2), " a b ".split(" ", -1), " a b".split(/ /), "".split(",", -1)
#=> ["a", "b", "c"]
#=> ["a", "b c "]
#=> ["a", "b", ""]
#=> ["", "a", "b"]
#=> []
p "a,b,,c,,".split(","), "a,b,,".split(",", -1), "a,b,c".split(",", 2), "a::b".split("::"), "a,b".split(",", 1)
#=> ["a", "b", "", "c"]
#=> ["a", "b", "", ""]
#=> ["a", "b,c"]
#=> ["a", "b"]
#=> ["a,b"]
p "hé!".split(""), "hé!".split(//, -1), "hé!".split("", 2), "a1b22c".split(/(\d)+/), "a, b c".split(/,? */)
#=> ["h", "é", "!"]
#=> ["h", "é", "!", ""]
#=> ["h", "é!"]
#=> ["a", "1", "b", "2", "c"]
#=> ["a", "b", "c"]
p "oneTwoThree".split(/(?=[A-Z])/), "a b".split { print _1 }
#=> ab["one", "Two", "Three"]
#=> "a b"
p "a1 b22".scan(/\w\d+/), "a1 b".scan(/([a-z])(\d)?/), "aaa".scan("aa"), "ab".scan(//), $~.begin(0)
#=> ["a1", "b22"]
#=> [["a", "1"], ["b", nil]]
#=> ["aa"]
#=> ["", "", ""]
#=> 2
"x=1 y=2".scan(/(\w)=(\d)/) { |name, value| p [name, value, $~.begin(0)] }
#=> ["x", "1", 0]
#=> ["y", "2", 4]
p(("\xFF".split(",") rescue $!), ("a".split(1) rescue $!))
#=> #<ArgumentError: invalid byte sequence in UTF-8>
#=> #<TypeError: wrong argument type Integer (expected Regexp)>
