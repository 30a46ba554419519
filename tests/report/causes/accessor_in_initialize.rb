class Basket
  attr_accessor :items

  def initialize
    items = []
  end
end

Basket.new.items << :egg
