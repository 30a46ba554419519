greet("Bo")

class Host
  def greet(name) = puts(name)
end
