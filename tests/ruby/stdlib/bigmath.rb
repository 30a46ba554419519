# BigMath's functions are right to the digits asked for, and Newton finds a root.
require "bigdecimal/math"
require "bigdecimal/newton"

x = BigDecimal("-12.5")
p BigMath.exp(x, 30) #=> 0.372665317207867099292485147595e-5
p BigMath.log(BigDecimal("1.0001"), 30).round(30) #=> 0.99995000333308335333166681e-4
p BigMath.log(BigDecimal("0.03"), 30).round(25) #=> -0.35065578973199816766407377e1
p BigMath.PI(40).round(39) #=> 0.3141592653589793238462643383279502884197e1
p BigMath.sin(x, 30).round(28) #=> 0.663218973512006889294098199e-1
p BigMath.cos(x, 30).round(28) #=> 0.9977982791785806638025662028e0
p BigMath.atan(x, 30).round(28) #=> -0.14909663410826593033383675001e1
p BigMath.sqrt(BigDecimal(2), 30).round(28) #=> 0.14142135623730950488016887242e1
p((BigMath.log(0, 10) rescue $!)) #=> #<Math::DomainError: Zero or negative argument for log>

BigDecimal.limit(40)
circle_and_line = Struct.new(:zero, :one, :two, :ten, :eps) do
  def values(point) = [point[0]**2 + point[1]**2 - 2, point[0] - 2 * point[1]]
end.new(*%w[0 1 2 10 1e-16].map { |text| BigDecimal(text) })
point = [BigDecimal(2), BigDecimal(1)]
Object.new.extend(Newton).__send__(:nlsolve, circle_and_line, point)
p point.map { |part| part.round(6) } #=> [0.1264911e1, 0.632456e0]
