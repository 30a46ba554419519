# A method that an error unwinds returns from the line where it stands.
def sink(depth)
  raise "floor" if depth.zero?

  sink(depth - 1)
  :unreached
end
lines = []
TracePoint.new(:return) { lines << _1.lineno if _1.method_id == :sink }.enable { sink(2) rescue nil }
p lines #=> [3, 5, 5]

# A tracer hears of the built-in hooks, though they do nothing.
calls = []
TracePoint.new(:c_call) { calls << _1.method_id }.enable { def fresh; end }
p calls #=> [:method_added]
