def top(scores) = scores.max
top([]) + 1
