class Tank
  def initialize = @level = 3
  def levle = @level.clamp(0, 2)
end
Tank.new.level
