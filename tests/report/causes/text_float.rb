price = "2.50"
puts 3 * price
