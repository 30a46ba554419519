rate = 0.2
def tax(net) = net * rate
tax(50)
