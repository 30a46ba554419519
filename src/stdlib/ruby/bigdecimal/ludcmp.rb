# LUSolve: linear equations, by LU decomposition. A matrix is one Array, row after row.
require "bigdecimal"

module LUSolve
  module_function

  # Overwrites the matrix with its two factors, and gives the order in which to read its rows.
  def ludecomp(matrix, size, zero = 0, _one = 1)
    order = (0...size).to_a
    size.times do |column|
      best = (column...size).max_by { |place| matrix[order[place] * size + column].abs }
      order[column], order[best] = order[best], order[column]
      pivot = order[column] * size
      raise "Singular matrix" if matrix[pivot + column] == zero

      order.drop(column + 1).each do |row|
        start = row * size
        factor = matrix[start + column] = matrix[start + column].quo(matrix[pivot + column])
        (column + 1...size).each { |right| matrix[start + right] -= factor * matrix[pivot + right] }
      end
    end
    order
  end

  # Solves `matrix * x = values` for a matrix and an order that come from `ludecomp`.
  def lusolve(matrix, values, order, zero = 0.0)
    size = order.size
    rows = order.map { |row| matrix[row * size, size] }
    solution = order.map { |row| values[row] }
    known = ->(place, columns) { columns.sum(zero) { |at| rows[place][at] * solution[at] } }
    size.times { |place| solution[place] -= known.call(place, 0...place) }
    (size - 1).downto(0) do |place|
      rest = solution[place] - known.call(place, place + 1...size)
      solution[place] = rest.quo(rows[place][place])
    end
    solution
  end
end
