width = 0
eval("100 / width", binding, "formula")
