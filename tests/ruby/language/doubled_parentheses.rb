# In a multiple assignment, each further pair of parentheses takes apart one more level.
_, ((a, b)) = [1, [[2, 3]]]
p [a, b] #=> [2, 3]
((a, b)) = [[4, 5]]
p [a, b] #=> [4, 5]
(a, b) = [[6, 7]]
p [a, b] #=> [[6, 7], nil]
