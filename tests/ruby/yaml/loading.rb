# Loading YAML: scalars, aliases, the safety defaults, and faults with their place.
require "yaml"
require "date"

p YAML.load("[1, 0x1f, 0o7, 017, 1_000, 1.5, 1e3, .inf, yes, Off, ~, '1', 12:30, !!str 2, !!float 3]")
#=> [1, 31, "0o7", 15, 1000, 1.5, "1e3", Infinity, true, false, nil, "1", 45000, "2", 3.0]
p YAML.load("a:\nb: ''\nc: |\n  x\n  y\nd: >-\n  x\n  y\n")
#=> {"a" => nil, "b" => "", "c" => "x\ny\n", "d" => "x y"}
p YAML.load("\uFEFF# note\r\na: 1\r\nb:\r\n  - x\r\n", symbolize_names: true) #=> {a: 1, b: ["x"]}
p YAML.load("a: é".encode("UTF-16LE")) #=> {"a" => "é"}
p YAML.load("a: [\n  1,\n  2\n]\nb: {\n  c: \"x\n y\"\n}\n") #=> {"a" => [1, 2], "b" => {"c" => "x y"}}
p YAML.load("base: &base {a: 1, b: 2}\nown:\n  <<: *base\n  b: 3\n", aliases: true)
#=> {"base" => {"a" => 1, "b" => 2}, "own" => {"a" => 1, "b" => 3}}
p YAML.safe_load("[2020-01-02, 2020-01-02 03:04:05 +01:00]", permitted_classes: [Date, Time]).map(&:to_s)
#=> ["2020-01-02", "2020-01-02 03:04:05 +0100"]
p YAML.load_stream("--- 1\n--- [2]\n") #=> [1, [2]]
p [YAML.load(""), YAML.unsafe_load("# nothing"), YAML.load("", fallback: {}), YAML.load("a", freeze: true).frozen?]
#=> [nil, false, {}, true]
p YAML.parse("a: [1]").root.children.map { [_1.class, _1.start_column, _1.style] }
#=> [[Psych::Nodes::Scalar, 0, 1], [Psych::Nodes::Sequence, 3, 2]]

def fault(text)
  YAML.load(text)
rescue Psych::Exception => error
  text = "#{error.class}: #{error.message}"
  puts text.size > 116 ? text.sub(": ", ":\n") : text
end

fault "a: &x 1\nb: *x"
#=> Psych::AliasesNotEnabled:
#=> Alias parsing was not enabled. To enable it, pass `aliases: true` to `Psych::load` or `Psych::safe_load`.
fault "a: 2020-01-01" #=> Psych::DisallowedClass: Tried to load unspecified class: Date
fault "--- !ruby/object:Object {}" #=> Psych::DisallowedClass: Tried to load unspecified class: Object
fault "a: b: c"
#=> Psych::SyntaxError: (<unknown>): mapping values are not allowed in this context at line 1 column 5
fault "a: [1"
#=> Psych::SyntaxError: (<unknown>): did not find expected ',' or ']' while parsing a flow sequence at line 1 column 4
fault "a: \"b"
#=> Psych::SyntaxError: (<unknown>): found unexpected end of stream while scanning a quoted scalar at line 1 column 4
fault "a:\n  - 1\n b: 2"
#=> Psych::SyntaxError: (<unknown>): did not find expected key while parsing a block mapping at line 1 column 1
fault "a: 1\nb\nc: 2"
#=> Psych::SyntaxError: (<unknown>): could not find expected ':' while scanning a simple key at line 2 column 1
fault "a:\n\t- 1"
#=> Psych::SyntaxError:
#=> (<unknown>): found character that cannot start any token while scanning for the next token at line 2 column 1
fault "a: @b"
#=> Psych::SyntaxError:
#=> (<unknown>): found character that cannot start any token while scanning for the next token at line 1 column 4
p((YAML.unsafe_load("a: *x") rescue $!))
#=> #<Psych::AnchorNotDefined: An alias referenced an unknown anchor: x>
p YAML.load("a: [1,\n2]\nb: \"x\ny\"#note\nc: |\n  z") #=> {"a" => [1, 2], "b" => "x y", "c" => "z"}
