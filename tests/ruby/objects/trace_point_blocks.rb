def trace(*events, &block)
  heard = []
  TracePoint.new(*events) { |point| heard << yield_of(point) }.enable(&block)
  heard
end

def yield_of(point)
  return point.method_id if point.event == :c_call

  [point.event, point.event.end_with?("return") ? point.return_value : point.parameters]
end

class Till
  define_method(:add) { |sum| sum + 1 }
  def open = yield
end
till = Till.new

# A method made by `define_method` is both a method and a block.
p trace(:call, :return) { till.add(1) } #=> [[:call, [[:req, :sum]]], [:return, 2]]
p trace(:call, :b_call) { till.add(1) }.drop(1) #=> [[:call, [[:req, :sum]]], [:b_call, [[:req, :sum]]]]

# A block gives the value of its `break`, and the method that it leaves gives nil.
p trace(:return, :b_return) { till.open { break 3 } } #=> [[:b_return, 3], [:return, nil], [:b_return, 3]]

# `send` and a Proc's `call` are no calls of their own.
job = -> {}
p trace(:c_call) { till.send(:open) {}; job.call; till.public_send(:open) {} } #=> [:public_send]

# How nameless parameters are spelt.
ruby2_keywords def passes(*all) = 1
def only(**) = 1
def both(first, **, &) = 1
def all(first, ...) = 1
def block(&) = 1
p %i[passes only both all block].map { method(_1).inspect[/\(.*?\)/] }
#=> ["(*all)", "(**)", "(first, ...)", "(first, *, ...)", "(...)"]
