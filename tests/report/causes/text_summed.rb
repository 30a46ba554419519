"4,5,6".split(",").sum
