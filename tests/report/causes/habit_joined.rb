count = 3
puts "Total: " + count
