# Jacobian: the slopes of a system of functions. The system answers `values(point)`, and gives its
# own `zero`, `one`, `two`, `ten` and tolerance `eps`.
require "bigdecimal"

module Jacobian
  module_function

  # Whether two numbers differ by less than the tolerance, relative to their size.
  def isEqual(left, right, zero = 0.0, tolerance = 1.0e-8)
    size = left.abs + right.abs
    size == zero || (left - right).abs < tolerance * size
  end

  # The slope of each function along one variable. `values` are the system's at the point.
  def dfdxi(system, values, point, index)
    step = (point[index].abs + system.one) * system.eps
    moved = point.dup
    moved[index] += step
    system.values(moved).zip(values).map { |after, before| (after - before) / step }
  end

  # The matrix as one Array, with a row for each function.
  def jacobian(system, values, point)
    point.each_index.map { |index| Jacobian.dfdxi(system, values, point, index) }.transpose.flatten
  end
end
