# options: --trace=full
def depth(n) = n.zero? ? 1 / n : depth(n - 1)

depth(7)
