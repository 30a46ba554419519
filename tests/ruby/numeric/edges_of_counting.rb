# Rounding at the limits of a Float's digits.
p 1.4.truncate(15), 0.1.ceil(15), 5.015.round(2), 1e300.round(5), -1e-9.round(2)
#=> 1.4
#=> 0.1
#=> 5.02
#=> 1.0e+300
#=> 0.0

# A step that lands on the end, give or take rounding.
p (0.1..0.7).step(0.2).size, (0.1...0.7).step(0.2).size, 1.0.step(0.1, -0.3).size
#=> 4
#=> 3
#=> 4

p "001".upto("3").to_a, "aa".upto("z").to_a, "y".upto("ab").to_a
#=> ["001", "002", "003"]
#=> []
#=> []

# On an axis or a diagonal, a power takes no longer than that of a real number.
p Complex(0, 1)**(10**30 + 1), Complex(2, 2)**-3, Complex(0.5, 0)**2
#=> (0+1i)
#=> ((-1/32)-(1/32)*i)
#=> (0.25+0.0i)
