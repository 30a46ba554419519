class Till
  PRICES = { coffee: 4, tea: 3 }.freeze

  def add(sum, item)
    sum + PRICES[item]
  end
end
