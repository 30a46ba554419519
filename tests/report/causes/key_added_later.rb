stock = {tea: 1}
left = stock[:rum]
stock[:rum] = 2
left + 1
