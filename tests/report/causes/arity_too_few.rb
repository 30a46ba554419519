def area(width, height)
  width * height
end

size = 3 * 5
area(size)
