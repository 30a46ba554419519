# Bindings expose and change locals, and defined? says what kind of thing an expression is.
class Camp
  ALTITUDE = 1800

  def pitch(tents)
    @stove = :lit
    pegs = tents * 8
    p local_variables, defined?(yield), defined?(super)
    binding
  end
end

scope = Camp.new.pitch(3) {}
p eval("local_variables.map { |name| [name, eval(name.to_s)] }", scope)
scope.local_variable_set(:pegs, 30)
scope.local_variable_set(:ropes, 6)
p scope.eval("pegs + ropes + ALTITUDE"), scope.local_variables.sort
p scope.receiver.class, scope.local_variable_defined?(:lantern)

def meddle(&block) = block.binding.local_variable_set(:water, 0)
water = 12
meddle {}
p water

p [defined?(water), defined?(meddle), defined?(Camp), defined?(Camp::DEPTH)]
p [defined?(@stove), scope.eval("defined?(@stove)"), defined?($stdout), defined?($campfire)]
p [defined?(nil), defined?(self), defined?(1 + 1), defined?(water = 5), defined?(water.boil)]
p water

begin
  Camp.new.pitch(1).local_variable_get(:lantern)
rescue NameError => e
  puts "#{e.class}: #{e.name}"
end

#=> [:tents, :pegs]
#=> "yield"
#=> nil
#=> [[:tents, 3], [:pegs, 24]]
#=> 1836
#=> [:pegs, :ropes, :tents]
#=> Camp
#=> false
#=> 0
#=> ["local-variable", "method", "constant", nil]
#=> [nil, "instance-variable", "global-variable", nil]
#=> ["nil", "self", "method", "assignment", nil]
#=> 0
#=> [:tents, :pegs]
#=> nil
#=> nil
#=> NameError: lantern
