require "json"

p JSON.parse('{"a": [1, 2, ], }', allow_trailing_comma: true) #=> {"a" => [1, 2]}
p((JSON.parse("[,]", allow_trailing_comma: true) rescue $!.class)) #=> JSON::ParserError
p JSON.parse('{"a": {"b": 1}}', object_class: JSON::GenericObject).a.b #=> 1
p((JSON.generate([Float::INFINITY]) rescue $!.invalid_object)) #=> Infinity

key = Class.new(String) { def to_s = "own" }.new("plain")
puts JSON.generate(key => 1) #=> {"own":1}
