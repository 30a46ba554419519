def gaps(marks) = marks.each_index.map { |i| marks[i + 1] - marks[i] }
gaps([3, 5, 9])
