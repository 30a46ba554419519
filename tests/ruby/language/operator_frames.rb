# Ruby leaves the commonest operators out of a backtrace, and `raise` does not call a class's own `new`.
def innermost
  yield
rescue => error
  error.backtrace_locations.first.label
end

p innermost { [1][:a] } #=> "block in <main>"
p innermost { [1]["a"] } #=> "Array#[]"
p innermost { [1].slice("a") } #=> "Array#slice"
p innermost { "a".freeze << "b" } #=> "block in <main>"
p innermost { {}.freeze[1] = 2 } #=> "block in <main>"

class Odd < StandardError
  def self.new(*) = super("own")
end
p((raise Odd, "given" rescue $!.message)) #=> "given"
