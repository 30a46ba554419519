# A TracePoint sees calls with their arguments, return values and raised errors.
def area(width, depth = 2) = width * depth

def turf_cost(width, price:)
  raise ArgumentError, "width must be positive" unless width > 0

  area(width) * price
end

events = []
trace = TracePoint.new(:call, :return, :raise) do |tp|
  case tp.event
  when :call
    values = tp.parameters.map { |_, name| [name, tp.binding.local_variable_get(name)] }
    events << "call #{tp.defined_class}##{tp.method_id} line #{tp.lineno} #{values} on #{tp.binding.eval("self")}"
  when :return
    events << "return #{tp.method_id} => #{tp.return_value.inspect}"
  when :raise
    events << "raise #{tp.raised_exception.message.inspect} line #{tp.lineno}"
  end
end

p trace.enabled?
trace.enable do
  turf_cost(5, price: 3)
  begin
    turf_cost(0, price: 3)
  rescue ArgumentError
    events << "rescued"
  end
end
area(100)
p trace.enabled?
puts events

#=> false
#=> false
#=> call Object#turf_cost line 4 [[:width, 5], [:price, 3]] on main
#=> call Object#area line 2 [[:width, 5], [:depth, 2]] on main
#=> return area => 10
#=> return turf_cost => 30
#=> call Object#turf_cost line 4 [[:width, 0], [:price, 3]] on main
#=> raise "width must be positive" line 5
#=> return turf_cost => nil
#=> rescued
