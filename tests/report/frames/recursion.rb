def depth(n) = n.zero? ? 1 / n : depth(n - 1) + 1

depth(30)
