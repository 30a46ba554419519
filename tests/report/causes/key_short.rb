def cost(count) = count * { tea: 3 }[:taa]
cost(2)
