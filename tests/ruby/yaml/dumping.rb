# Dumping YAML: layout, quoting, tags and aliases, and that it loads again.
require "yaml"

def show_lines(text) = text.each_line { p _1 }

Pair = Struct.new(:left, :right)

class Note
  def initialize(text) = @text = text
end

class Coded
  attr_reader :size

  def encode_with(coder) = coder["size"] = 3
  def init_with(coder) = @size = coder["size"]
end

p [nil, 1, "", [], {}, :a, "a\nb"].map(&:to_yaml)
#=> ["---\n", "--- 1\n", "--- ''\n", "--- []\n", "--- {}\n", "--- :a\n", "--- |-\n  a\n  b\n"]
p({ "a" => nil, b: [nil, [1, [2]], { "x" => 1, "y" => [1] }], nil => 1, [1] => 2 }.to_yaml)
#=> "---\na:\n:b:\n-\n- - 1\n  - - 2\n- x: 1\n  \"y\":\n  - 1\n! '': 1\n? - 1\n: 2\n"
show_lines ["yes", "1.0", "09", ":a", "a: b", "a #b", "- a", "a\n", " a\nb",
            "a ", "é", "\t", "<<", "\xFF".b, "😀"].to_yaml
#=> "---\n"
#=> "- 'yes'\n"
#=> "- '1.0'\n"
#=> "- '09'\n"
#=> "- \":a\"\n"
#=> "- 'a: b'\n"
#=> "- 'a #b'\n"
#=> "- \"- a\"\n"
#=> "- 'a\n"
#=> "\n"
#=> "  '\n"
#=> "- |2-\n"
#=> "   a\n"
#=> "  b\n"
#=> "- 'a '\n"
#=> "- é\n"
#=> "- \"\\t\"\n"
#=> "- !!str '<<'\n"
#=> "- !binary |-\n"
#=> "  /w==\n"
#=> "- \"\\U0001F600\"\n"
show_lines ["#{"word " * 20}x", "-#{"word " * 20}"].to_yaml
#=> "---\n"
#=> "- word word word word word word word word word word word word word word word word\n"
#=> "  word word word word x\n"
#=> "- \"-word word word word word word word word word word word word word word word word\n"
#=> "  word word word word \"\n"
p({ "a" => { "b" => ["one two three four five six"] } }.to_yaml(indentation: 4, line_width: 16))
#=> "---\na:\n    b:\n    - >-\n        one two three\n        four five\n        six\n"
show_lines [1..2, /a/i, Time.utc(2020, 1, 2), String, 1r / 2, 1e20, Float::NAN, Set[1], RuntimeError.new("x")].to_yaml
#=> "---\n"
#=> "- !ruby/range\n"
#=> "  begin: 1\n"
#=> "  end: 2\n"
#=> "  excl: false\n"
#=> "- !ruby/regexp /a/i\n"
#=> "- 2020-01-02 00:00:00.000000000 Z\n"
#=> "- !ruby/class 'String'\n"
#=> "- !ruby/object:Rational\n"
#=> "  denominator: 2\n"
#=> "  numerator: 1\n"
#=> "- 1.0e+20\n"
#=> "- .nan\n"
#=> "- !ruby/object:Set\n"
#=> "  hash:\n"
#=> "    1: true\n"
#=> "- !ruby/exception:RuntimeError\n"
#=> "  message: x\n"
#=> "  backtrace:\n"
shared = [1]
show_lines [shared, Pair.new(shared, 2), Note.new("hi"), Coded.new].to_yaml
#=> "---\n"
#=> "- &1\n"
#=> "  - 1\n"
#=> "- !ruby/struct:Pair\n"
#=> "  left: *1\n"
#=> "  right: 2\n"
#=> "- !ruby/object:Note\n"
#=> "  text: hi\n"
#=> "- !ruby/object:Coded\n"
#=> "  size: 3\n"
copy = YAML.unsafe_load([shared, Pair.new(shared, 2), Coded.new, 1...3, Set[:a]].to_yaml)
p [copy[0].equal?(copy[1].left), copy[2].size, *copy.last(2)] #=> [true, 3, 1...3, #<Set: {:a}>]
p YAML.dump_stream(1, [2]) #=> "--- 1\n---\n- 2\n"
p YAML.dump({ a: 1 }, stringify_names: true) #=> "---\na: 1\n"
p YAML.parse_stream("a: [1, {b: c}]").to_yaml #=> "a: [1, {b: c}]\n"
p((YAML.safe_dump(Note.new("")) rescue $!))
#=> #<Psych::DisallowedClass: Tried to dump unspecified class: Note>
p (["same"] * 2 + ["x\ny\n\n", 1]).to_yaml #=> "---\n- same\n- same\n- |+\n  x\n  y\n\n- 1\n...\n"
