sizes = [1, 2, 3
puts sizes.sum
