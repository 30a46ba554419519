class Till
  PRICES = { coffee: 4, tea: 3 }

  def total(items, discount: 0)
    items.inject(0) { |sum, item| add(sum, item) } - discount
  end

  def add(sum, item)
    sum + PRICES[item]
  end
end

Till.new.total([:tea, :cofee], discount: 1)
