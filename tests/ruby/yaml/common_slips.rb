# An unclosed bracket and an indenting tab are worded as Psych words them.
require "yaml"

["a: [1, 2\nb: 3", "a: 1\n\tb: 2"].each do |text|
  YAML.load(text)
rescue Psych::SyntaxError => e
  puts e.message
end
#=> (<unknown>): did not find expected ',' or ']' while parsing a flow sequence at line 1 column 4
#=> (<unknown>): found a tab character that violates indentation while scanning a plain scalar at line 1 column 4
