class Cart
  @items = []

  def add(item) = @items << item
end
Cart.new.add(1)
