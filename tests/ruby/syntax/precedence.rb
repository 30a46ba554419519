# How tightly operators, assignments and modifiers bind.
p(-2**2, -2.abs, 2**-1.0, 2**3**2) #=> -4
#=> 2
#=> 0.5
#=> 512
p 1 + 2 << 3 & 0xff | 1 #=> 25
p((true or false and false)) #=> false
p((not 1 in String)) #=> true
p(1..2 + 3) #=> 1..5
p(false ? 1 : true ? 2 : 3) #=> 2
p(defined? String && missing) #=> "expression"

a = true && b = 2 + 3
p [a, b] #=> [5, 5]
a = b = 1, 2
p [a, b] #=> [[1, 2], 1]
a = Integer("x") rescue :saved
p a #=> :saved
a, b = Integer("x") rescue [3, 4]
p [a, b] #=> [3, 4]
a = 1, Integer("x") rescue nil
p a #=> 3

steps = []
begin steps << :once end while false
steps << :never rescue nil while false
p steps #=> [:once]
p (1..8).select { |n| true if (n == 2)..(n == 4) } #=> [2, 3, 4]
