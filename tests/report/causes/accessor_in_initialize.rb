class Basket
  attr_accessor :items

  def initialize
    items = []
  end
end

basket = Basket.new
basket.items << :egg
