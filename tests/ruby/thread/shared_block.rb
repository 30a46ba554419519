# An `each` may yield from several threads at once, into a built-in method such as `map`.
class Parallel
  include Enumerable

  def each = [1, 2, 3].map { |number| Thread.new { yield number } }.each(&:join)
end

p Parallel.new.map { |number| sleep(0.002) && number * 2 }.sort #=> [2, 4, 6]
p Parallel.new.select { |number| Thread.pass || number.odd? }.sort #=> [1, 3]
