offers = [{price: 4}, {price: 3}, {cost: 5}]
offers.min_by { |offer| offer[:price] }
