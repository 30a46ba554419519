first, last = "Ada".split
puts first + last
