Order = Struct.new(:user)
def order_for(users, id) = Order.new(users.find { |user| user[:id] == id })

order = order_for([{ id: 1 }], "1")
order.user[:name]
