class Ball
  def initialize(pace)
    speed = pace * 2
    @range = speed * 10
  end

  def stop = @speed = 0
  def kick = @speed = 9
  def step = 1 + @speed
end
Ball.new(3).step
