# set_trace_func reports call, line and return events along with a binding.
class Mill
  def grind(sacks)
    flour = sacks * 20
    sift(flour, fine: true)
  end

  def sift(kilos, options = {})
    kilos - 3
  end
end

mill = Mill.new
seen = []

tracer = lambda do |event, file, line, id, scope, owner|
  next unless owner == Mill

  detail = case event
           when "call" then scope.local_variables.map { |name| [name, scope.local_variable_get(name)] }
           when "return" then scope.eval("[__method__, self.class]")
           end
  seen << format("%-6s %s:%-2d %-5s %s", event, File.basename(file), line, id, detail&.inspect).rstrip
end

set_trace_func tracer
result = mill.grind(2)
set_trace_func nil
mill.grind(50)

puts seen
p result

#=> call   set_trace_func_calls.rb:3  grind [[:sacks, 2], [:flour, nil]]
#=> line   set_trace_func_calls.rb:4  grind
#=> line   set_trace_func_calls.rb:5  grind
#=> call   set_trace_func_calls.rb:8  sift  [[:kilos, 40], [:options, {fine: true}]]
#=> line   set_trace_func_calls.rb:9  sift
#=> return set_trace_func_calls.rb:10 sift  [:sift, Mill]
#=> return set_trace_func_calls.rb:6  grind [:grind, Mill]
#=> 37
