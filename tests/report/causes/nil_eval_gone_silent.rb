lost = eval("{}[:a]")
3.times { eval("1 # #{"x" * 1_000_000}") }
lost.size
