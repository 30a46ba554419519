def doubled(list) = list.map { |n| yield n }
puts doubled [1, 2] do |n|
  n * 2
end
