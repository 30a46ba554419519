def parity(n)
  if n.even?
    "even"
  else
    "odd"
end

puts parity(3)
