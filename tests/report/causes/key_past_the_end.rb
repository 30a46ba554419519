scores = [3, 5, 8]
total = 0
(0..scores.size).each { |i| total += scores[i] }
