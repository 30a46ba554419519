def grade(score)
  if score > 50
    "pass"
  end
end
marks = [70, 30].map { grade(_1) }
inbox = Queue.new << %w[ann bob].zip(marks).to_h
Thread.new { inbox.pop }.value.each_value { |mark| puts mark.upcase }
