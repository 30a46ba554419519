class Tank
  def initialize = @level = 3
  def full? = level > 2
end
Tank.new.full?
