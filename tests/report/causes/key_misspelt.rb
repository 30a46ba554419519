PRICES = { tea: 3, coffee: 4 }

class Till
  def initialize = @currency = "EUR"

  def total(items, rounding: :up)
    discount = 0.1
    items.inject(0) { |sum, item| add(sum, item) } * (1 - discount)
  end

  def add(sum, item)
    sum + PRICES[item]
  end
end

Till.new.total(%i[tea cofee])
