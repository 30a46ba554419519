# `inspect` and `join`, with the encodings that they give.
p [nil, :a, "é\n", 1.5, [[]]] #=> [nil, :a, "é\n", 1.5, [[]]]
p [[1, -20, "c"].join, [1, [2, [nil, :x]], 2.5].join(", "), ["é", "ü"].join("→"), [[], 1].join("-")]
#=> ["1-20c", "1, 2, , x, 2.5", "é→ü", "-1"]
p [[].join, [1].join, ["a"].join, [1, "é"].join, [].inspect].map(&:encoding).map(&:name)
#=> ["US-ASCII", "US-ASCII", "UTF-8", "UTF-8", "US-ASCII"]
p((["é", "\xff".b].join rescue $!.class)) #=> Encoding::CompatibilityError
p(([1, 2].join(0) rescue $!)) #=> #<TypeError: no implicit conversion of Integer into String>
$, = "+"
joined = [1, 2].join
$, = nil
p joined #=> "1+2"
p((($, = 1) rescue $!)) #=> #<TypeError: value of $, must be String>
foreign = Object.new
def foreign.inspect = "é".encode("UTF-16LE")
p [foreign] #=> [\u00E9]
