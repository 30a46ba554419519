Order = Struct.new(:id, :lines)
orders = [Order.new(1, [2, 3]), Order.new(2, nil)]
orders
  .map(&:lines)
  .last
  .sum
