total_price = 40
puts total_prise * 2
