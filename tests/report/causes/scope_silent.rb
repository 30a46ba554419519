class Left
  def work = (answer = 42)
end

class Right
  def work = answer
end

Right.new.work
