def cost(order) = order.fetch(:cents) / order[:quantity]
cost({ id: 217, reference: "ORD-2024-217", status: "shipped", note: "leave at the door", cents: 1200, quantity: 0 })
