class Cart
  def initialize = @items = []
  def add_item(item) = @items << item
end

Cart.new.add_itme(:tea)
