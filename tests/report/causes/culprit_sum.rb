orders = Array.new(90) { |n| { id: n, cents: n == 71 ? "12" : 5 } }
orders.sum { |order| order[:cents] }
