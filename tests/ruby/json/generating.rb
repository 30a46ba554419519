# JSON.generate and to_json: layout, escapes, objects of one's own, and what is refused.
require "json"

Point = Struct.new(:x, :y) do
  def self.json_create(fields) = new(*fields["at"])
  def to_json(*state) = { "json_class" => "Point", "at" => to_a }.to_json(*state)
end

puts JSON.generate({ a: [1, 2.0, 1e20, nil, :b], 3 => 1..2, nil => 10**20 })
#=> {"a":[1,2.0,1.0e+20,null,"b"],"3":"1..2","":100000000000000000000}
puts "é\"\\\n\e/".to_json #=> "é\"\\\n\u001b/"
puts JSON.generate("é😀/", ascii_only: true, script_safe: true) #=> "\u00e9\ud83d\ude00\/"
puts "é".encode("ISO-8859-1").to_json #=> "é"
p JSON.pretty_generate({ a: [], b: {}, c: [Point.new(1, 2)] })
#=> "{\n  \"a\": [],\n  \"b\": {},\n  \"c\": [\n    {\n      \"json_class\": \"Point\",\n      \"at\": [\n        1,\n        2\n      ]\n    }\n  ]\n}"
p JSON.generate({ a: [1] }, space_before: " ", indent: "\t", object_nl: "\n") #=> "{\n\t\"a\" :[\t\t1]\n}"
p JSON.parse(Point.new(1, 2).to_json, create_additions: true) #=> #<struct Point x=1, y=2>
puts JSON.dump([Float::NAN]) #=> [NaN]
p((JSON.generate(Float::NAN) rescue $!)) #=> #<JSON::GeneratorError: NaN not allowed in JSON>
p((JSON.generate("\xFF") rescue $!)) #=> #<JSON::GeneratorError: source sequence is illegal/malformed utf-8>
p((JSON.generate(1..2, strict: true) rescue $!)) #=> #<JSON::GeneratorError: Range not allowed in JSON>
p((JSON.generate([].tap { _1 << _1 }) rescue $!)) #=> #<JSON::NestingError: nesting of 100 is too deep>
p((JSON.dump([[1]], 1) rescue $!)) #=> #<ArgumentError: exceed depth limit>
