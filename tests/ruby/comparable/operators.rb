# Comparable builds its operators on `<=>`.
class Version
  include Comparable
  attr_reader :number

  def initialize(number) = @number = number
  def <=>(other) = other.is_a?(Version) ? number - other.number : nil
end

old, new = Version.new(1), Version.new(2.5)
p [old < new, old <= old, old > new, new >= old, old == Version.new(1), old == 1, old.between?(old, new)]
#=> [true, true, false, true, true, false, true]
p((old < 1 rescue $!)) #=> #<ArgumentError: comparison of Version with 1 failed>
p((old > "1" rescue $!)) #=> #<ArgumentError: comparison of Version with String failed>
p [Version.new(9).clamp(old, new).number, 5.clamp(..3), 0.clamp(1..), "m".clamp("a", "f"), 2.clamp(nil, nil)]
#=> [2.5, 3, 1, "f", 2]
p((1.clamp(3, 2) rescue $!)) #=> #<ArgumentError: min argument must be less than or equal to max argument>
p((1.clamp(1...2) rescue $!)) #=> #<ArgumentError: cannot clamp with an exclusive range>
