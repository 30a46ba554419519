(Array.new(60) { |n| n } + ["x", 61]).sort
