# One call site meets methods that are missing, private, defined later and removed again.
class Ghost
  def method_missing(name, *rest) = [:missing, name, *rest]
  def respond_to_missing?(*) = true
end

def ask(object) = object.size(1)
def failure = yield rescue $!.message

ghost = Ghost.new
p [ask(ghost), ask(ghost)] #=> [[:missing, :size, 1], [:missing, :size, 1]]
Ghost.define_method(:size) { |count| count }
p [ask(ghost), ask(ghost)] #=> [1, 1]
Ghost.send(:private, :size)
p [ask(ghost), ask(ghost)] #=> [[:missing, :size, 1], [:missing, :size, 1]]
Ghost.remove_method(:method_missing)
p Array.new(2) { failure { ask(ghost) } }.uniq
#=> ["private method 'size' called for an instance of Ghost"]
Ghost.remove_method(:size)
p Array.new(2) { failure { ask(ghost) } }.uniq
#=> ["undefined method 'size' for an instance of Ghost"]
Object.include(Module.new { def size(*) = :inherited })
p ask(ghost) #=> :inherited
