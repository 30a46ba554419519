parts = %w[a b]
puts "Parts: " + parts
