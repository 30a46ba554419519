# JSON.parse: values, options, and faults with their place.
require "json"
require "ostruct"

p JSON.parse('[1, -0, 2.5e2, 123456789012345678901234567890, null, true, {"a": {"b": []}}]')
#=> [1, 0, 250.0, 123456789012345678901234567890, nil, true, {"a" => {"b" => []}}]
p JSON.parse('"\u00e9\ud83d\ude00\n\/\q"') #=> "é😀\n/q"
p JSON.parse("/* note */ [1, // more\r\n 2]") #=> [1, 2]
p JSON.parse('{"a": 1, "a": 2, "b c": {"d": 3}}', symbolize_names: true) #=> {a: 2, "b c": {d: 3}}
p JSON.parse('{"a": ["b"]}', freeze: true).then { [_1, _1["a"], _1["a"][0]].map(&:frozen?) }
#=> [true, true, true]
p JSON.parse('{"a": {"b": 1}}', object_class: OpenStruct).a.b #=> 1
p JSON.parse("[1, 1]", array_class: Set) #=> #<Set: {1}>
p JSON.parse("[NaN, -Infinity]", allow_nan: true) #=> [NaN, -Infinity]
p JSON.parse('["é"]'.encode("UTF-16LE")) #=> ["é"]
p JSON.load(""), JSON["[1]"], JSON[[1]]
#=> nil
#=> [1]
#=> "[1]"
["", "[1,]", "[1 2]", '{"a": x}', '{"a": [x]}', "[01]", "[NaN]", '"\u12"', '"\ud800"', "1 x"].each do |text|
  JSON.parse(text)
rescue JSON::ParserError => error
  puts error.message
end
#=> unexpected token at ''
#=> unexpected token at ']'
#=> unexpected token at '2]'
#=> unexpected token at '{"a": x}'
#=> unexpected token at 'x]}'
#=> unexpected token at '01]'
#=> unexpected token at 'NaN]'
#=> unexpected token at '"\u12"'
#=> incomplete surrogate pair at '\ud800"'
#=> unexpected token at 'x'
p((JSON.parse("\uFEFF[]") rescue $!.class)) #=> JSON::ParserError
p((JSON.parse("[" * 101) rescue $!)) #=> #<JSON::NestingError: nesting of 101 is too deep>
p JSON.parse("[" * 200 + "]" * 200, max_nesting: false).flatten #=> []
p((JSON.parse(nil) rescue $!)) #=> #<TypeError: no implicit conversion of nil into String>
