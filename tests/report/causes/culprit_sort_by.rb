rows = Array.new(30) { |n| ["f", n == 17 ? :none : n] }
rows.sort_by(&:last)
