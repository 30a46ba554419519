class Counter
  def initialize = @count = 0
  def tick = @cuont += 1
end

Counter.new.tick
