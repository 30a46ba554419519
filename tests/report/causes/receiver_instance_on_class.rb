class Oven
  def initialize(watts) = @watts = watts
  def heat(degrees) = degrees
end

Oven.heat(200)
