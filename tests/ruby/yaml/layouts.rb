# Layouts that YAML 1.2 refuses and Psych reads, and texts that end in the middle of something.
require "yaml"

p YAML.load("signs: [+, -]") #=> {"signs" => ["+", "-"]}
p YAML.load("a: {\n\tb: 1\n}") #=> {"a" => {"b" => 1}}
p YAML.load("a: \"one\n\ttwo\"") #=> {"a" => "one two"}
p YAML.unsafe_load("&k a: 1\nb:\n  *k : 2") #=> {"a" => 1, "b" => {"a" => 2}}
p YAML.load("text: |\n  one\n   ") #=> {"text" => "one\n "}
p YAML.load("text: |\n  one") #=> {"text" => "one"}
p YAML.load("[!!str, b]") #=> ["", "b"]
p((YAML.load("\"a\\") rescue $!.problem)) #=> "found unknown escape character"
