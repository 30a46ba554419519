def busy(list)
  first = list[0]; last = list[-1]
  first + last if first
end

def brief(list) = list.size

Box = Class.new { attr_accessor :item }
box = Box.new
busy([1, 2])

calls = []
TracePoint.new(:c_call) { calls << it.method_id }.enable { box.item = busy([1, 2]) * brief([]) }
p calls #=> [:[], :[], :+, :size, :*, :item=]

lines = []
TracePoint.new(:line) { lines << it.lineno }.enable { busy([1, 2]) && brief([]) }
p lines #=> [17, 2, 3]

events = []
set_trace_func(proc { |event, _, _, name| events << [event, name] })
set_trace_func(nil)
p events #=> [["c-return", :set_trace_func], ["line", nil], ["c-call", :set_trace_func]]

class Watched < StandardError
  attr_reader :raised_in

  def set_backtrace(lines)
    @raised_in = lines.first[/'.*'/]
    super
  end
end
def refuse = raise(Watched)
p((refuse rescue $!.raised_in)) #=> "'Object#refuse'"
