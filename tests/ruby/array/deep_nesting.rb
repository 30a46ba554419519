# Very deep nesting gives the right answer or a SystemStackError, and never a crash.
def nest = 100_000.times.reduce([1]) { |inner, _| [inner] }

def survives
  yield
rescue SystemStackError
  true
end

one, other = nest, nest
p one.flatten #=> [1]
p survives { one == other } #=> true
p survives { (one <=> other) == 0 } #=> true
p survives { one.hash == other.hash } #=> true
p survives { one.inspect.size == 200_003 } #=> true
p survives { one.join == "1" } #=> true
