# Plain data too goes through the methods that a program has put in Psych's classes.
require "yaml"

p YAML.load("[a, 1]") #=> ["a", 1]
Psych::ScalarScanner.prepend(Module.new { def tokenize(text) = text.upcase })
p YAML.load("[a, 1]") #=> ["A", "1"]
class Psych::Visitors::YAMLTree
  def visit_Integer(number) = accept("number #{number}")
end
p [1].to_yaml #=> "---\n- number 1\n"
