def double(n)
  puts n * 2
end

double(2) + 1
