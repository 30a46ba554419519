# `pp` breaks the outermost group first, and marks cycles.
require "pp"

Pair = Struct.new(:left, :right)
Size = Data.define(:width, :height)
PP.pp({ name: "x" * 12, "two words": [1, 2], 3 => Pair.new("a" * 15, Size.new(1, 2)) }, $stdout, 30)
#=> {name: "xxxxxxxxxxxx",
#=>  "two words": [1, 2],
#=>  3 =>
#=>   #<struct Pair
#=>    left="aaaaaaaaaaaaaaa",
#=>    right=
#=>     #<data Size
#=>      width=1,
#=>      height=2>>}
ring = [1]
pp ring << { ring: ring } #=> [1, {ring: [...]}]
PP.pp("one\ntwo\n", $stdout, 10)
#=> "one\n" +
#=> "two\n"
note = Object.new
note.instance_variable_set(:@b, 1..)
note.instance_variable_set(:@a, Set[nil])
puts note.pretty_inspect.sub(/0x\h+/, "") #=> #<Object: @a=#<Set: {nil}>, @b=1..>
p PP.singleline_pp([1, { a: 2 }], +"") #=> "[1, {a: 2}]"
p PrettyPrint.format(+"", 8) { |out| %w[aa bb cc dd ee].each { |word| out.group(0, word) { out.breakable } } }
#=> "aa bb cc\ndd ee "

p PP.pp(BasicObject.new, +"").match?(/\A#<BasicObject:0x\h+>$/) #=> true
p File.stat(".").pretty_inspect.match?(/^ mode=04\d+ \(directory r.{8}\),$/) #=> true
