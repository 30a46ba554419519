# Whether a name is a local is decided where it appears in the source, not when it runs.
def tide = "from the method"

readings = [3, 8]
while (height = readings.shift)
  p [height, tide, defined?(tide)]
  tide = "local #{height}"
  p [tide, tide(), defined?(tide)]
end
p tide

if readings.any?
  warning = "never assigned"
end
p warning

begin
  puts depth if (depth = 12)
rescue NameError => e
  puts "#{e.class}: #{e.message}"
  p e.name
end
p depth

ebb = -> { flood }
flood = -> { :rising }
begin
  ebb.call
rescue NameError => e
  puts "#{e.class}: #{e.message}"
end

slack = nil
turn = -> { slack.call }
slack = -> { :still }
p turn.call

#=> [3, "from the method", "method"]
#=> ["local 3", "from the method", "local-variable"]
#=> [8, "from the method", "method"]
#=> ["local 8", "from the method", "local-variable"]
#=> "local 8"
#=> nil
#=> NameError: undefined local variable or method 'depth' for main
#=> :depth
#=> 12
#=> NameError: undefined local variable or method 'flood' for main
#=> :still
