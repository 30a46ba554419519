# Text that is not Ruby raises SyntaxError before any of it runs.
def refused?(code)
  eval("$ran = true\n#{code}")
  false
rescue SyntaxError
  !$ran
end

p refused?("1 = 2") #=> true
p refused?("1 + Integer 2") #=> true
p refused?("def twice(a, a) end") #=> true
p refused?("def change; LIMIT = 1; end") #=> true
p refused?("def leave; break; end") #=> true
p refused?("proc { |a| _1 }") #=> true
p refused?("case 1; in a | b then end") #=> true
p refused?("value = return") #=> true
p refused?("[1\n2]") #=> true
p refused?("[1,\n2]") #=> false
