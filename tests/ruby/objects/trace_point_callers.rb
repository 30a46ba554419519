# A builtin is not among the callers while its call or its return is reported. power_assert counts on it.
labels = []
trace = TracePoint.new(:c_call, :c_return) { labels << caller_locations(1, 1).first.label }
def total(list) = list.sum
trace.enable { total([1]) }
p labels #=> ["Object#total", "Object#total"]

# What TracePoint itself calls is not reported.
names = []
outer = TracePoint.new(:c_return) { names << _1.method_id }
inner = TracePoint.new(:line) {}
outer.enable { inner.enable { [1].sum } }
p names #=> [:sum]
