def greet(name = nil)
  name.capitalize
end
greet
