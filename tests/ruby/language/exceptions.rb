# `$!`, `cause` and backtraces.
def fail_twice
  raise KeyError, "first"
rescue KeyError
  raise "second"
end

error = (fail_twice rescue $!)
p [error, error.cause, $!] #=> [#<RuntimeError: second>, #<KeyError: first>, nil]
puts error.backtrace.first #=> exceptions.rb:5:in 'Object#fail_twice'
p((raise error rescue $!.backtrace.first) == error.backtrace.first) #=> true
p((begin; raise "a"; rescue; raise "b", cause: nil; end rescue $!.cause)) #=> nil
p((raise Object rescue $!)) #=> #<TypeError: exception class/object expected>
p((begin; raise "a"; rescue 1; end rescue $!)) #=> #<TypeError: class or module required for rescue clause>

p Errno::ENOENT.new("menu.txt").message #=> "No such file or directory - menu.txt"
p SystemCallError.new(Errno::ENOENT::Errno).class #=> Errno::ENOENT

class Till
  def self.open = [1].each { [2].map { caller(0, 5) }.then { return it.first } }
end
puts Till.open
#=> exceptions.rb:20:in 'block (2 levels) in Till.open'
#=> exceptions.rb:20:in 'Array#map'
#=> exceptions.rb:20:in 'block in Till.open'
#=> exceptions.rb:20:in 'Array#each'
#=> exceptions.rb:20:in 'Till.open'

def endless = endless
begin
  endless
rescue SystemStackError => overflow
  p overflow.message #=> "stack level too deep"
end
