def price(item)
  return if item.empty?

  item.size
end

["tea", ""].map { price(_1) }.sum
