row = {count: 2}
limit = row[:limit]
puts "over" if row[:count] > limit
