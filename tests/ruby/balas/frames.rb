# Frames as objects: arguments as passed, locals, receivers and bindings, for errors and for the live stack.
def inner(depth, *rest, unit: "m")
  metres = depth * 2
  depth = 0
  Integer("deep")
end

error = (inner(21, :a) rescue $!)
builtin, frame = error.frames
p [builtin.label, builtin.arguments, builtin.binding] #=> ["Kernel#Integer", {0 => "deep"}, nil]
p [frame.label, frame.lineno, frame.receiver] #=> ["Object#inner", 5, main]
p frame.arguments #=> {depth: 21, rest: [:a], unit: "m"}
p frame.locals #=> {depth: 0, metres: 42}
p frame.binding.eval("metres + 1") #=> 43
puts error.report.lines.first #=> ArgumentError: invalid value for Integer(): "deep"
p RuntimeError.new.frames #=> []

def who_called = caller_frames.first.arguments
def outer(name) = binding.local_variable_set(:name, "changed") && who_called
p outer("passed") #=> {name: "passed"}
p((caller_frames(-1) rescue $!)) #=> #<ArgumentError: negative level or size>
