queue = []
first = queue[0]
queue << 2
first + 1
