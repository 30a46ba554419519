module Greeter
  def hello = "hi"
end

Greeter.hello
