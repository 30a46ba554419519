# Keys of a String subclass, and classes that travel under their names.
require "json/add/core"

class Safe < String
  def to_s = self
  def to_json(*) = super.gsub("<") { "\\u003c" }
end

class Shout
  def self.json_create(text) = text.upcase
end

puts JSON.generate({ Safe.new("<key") => Safe.new("<value") }) #=> {"\u003ckey":"\u003cvalue"}
puts text = [1..2, :a, /a/i].to_json
#=> [{"json_class":"Range","a":[1,2,false]},{"json_class":"Symbol","s":"a"},{"json_class":"Regexp","o":1,"s":"a"}]
p JSON.parse(text, create_additions: true) #=> [1..2, :a, /a/i]
p JSON.parse("\xFF".b.to_json_raw, create_additions: true) #=> "\xFF"
p JSON.parse('["hi", "ho"]', create_additions: true, match_string: { /i/ => Shout })
#=> ["HI", "ho"]
