class Ball
  def initialize(pace)
    speed = pace * 2
  end

  def stop = @speed = 0
  def step = 1 + @speed
end
Ball.new(3).step
