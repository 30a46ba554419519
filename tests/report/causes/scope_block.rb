[1, 2].each do |n|
  last = n
end
puts last
