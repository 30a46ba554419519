# Newton: a root of a system of functions, such as Jacobian takes.
require "bigdecimal/jacobian"
require "bigdecimal/ludcmp"

module Newton
  include LUSolve
  include Jacobian

  module_function

  # The square of a vector's length.
  def norm(vector, zero = 0.0)
    vector.sum(zero) { |part| part * part }
  end

  # Moves the point to a root, and gives the number of steps. A step that would lead further from
  # the root is halved until it does not.
  def nlsolve(system, point)
    distance = ->(place) { Newton.norm(system.values(place), system.zero) }
    0.step do |steps|
      before = distance.call(point)
      return steps if before < system.eps

      values = system.values(point)
      slopes = Jacobian.jacobian(system, values, point)
      order = LUSolve.ludecomp(slopes, point.size, system.zero, system.one)
      step = LUSolve.lusolve(slopes, values, order, system.zero)
      trials = (0..64).lazy.map do |halvings|
        point.zip(step).map { |place, change| place - change / system.two**halvings }
      end
      closer = trials.find { |trial| distance.call(trial) < before }
      point.replace(closer || raise("Failed to reduce function values."))
    end
  end
end
