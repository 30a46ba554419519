def sign(n)
  if n > 0
    "plus"
  else if n < 0
    "minus"
  end
end
