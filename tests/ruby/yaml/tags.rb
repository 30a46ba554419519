# Tags load as the classes that they name, and are dumped again.
require "yaml"

class Labelled < Hash
  attr_accessor :label
end

p YAML.unsafe_load("--- !ruby/object:Hash\nwidth: 4\n") #=> {"width" => 4}
p YAML.unsafe_load("--- !!omap\n- a: 1\n").to_yaml #=> "--- !!omap\n- a: 1\n"
text = Labelled[1, 2].tap { _1.label = "x" }.to_yaml
p text #=> "--- !ruby/hash-with-ivars:Labelled\nivars:\n  :@label: x\nelements:\n  1: 2\n"
p YAML.unsafe_load(text).then { [_1.class, _1, _1.label] } #=> [Labelled, {1 => 2}, "x"]
p YAML.unsafe_load(Set[1, 2].to_yaml).include?(2) #=> true
p YAML.unsafe_load("&a [*a]").then { _1.equal?(_1.first) } #=> true
p YAML.load("{<<: [{a: 1}, {a: 2, b: 2}], c: {<<: 1}}", symbolize_names: true)
#=> {a: 1, b: 2, c: {"<<" => 1}}
YAML.add_domain_type("example.com,2002", "point") { |tag, value| [tag, value] }
p YAML.load("!point [1, 2]") #=> ["tag:example.com,2002:point", [1, 2]]
