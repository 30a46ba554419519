# Prices a basket of fruit. Pears are missing from the list, so one example fails.
class Basket
  PRICES_PER_KILO = { "apple" => 300, "plum" => 450 }.freeze

  def total(weights) = weights.sum { |fruit, grams| price(fruit, grams) }

  def price(fruit, grams)
    PRICES_PER_KILO[fruit] * grams / 1000
  end
end
