# A rescued error keeps its frames as data, so a log can say what a call was given.
def split_bill(total, people:)
  total = total.round
  total / people
end

begin
  split_bill(89.6, people: 0)
rescue ZeroDivisionError => error
  frame = error.frames.find { it.label == "Object#split_bill" }
  p frame.arguments #=> {total: 89.6, people: 0}
  p frame.binding.eval("total") #=> 90
end
