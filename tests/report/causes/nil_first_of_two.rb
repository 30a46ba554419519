[{}[:a], [].first].sum
