# The parts of a Complex keep their own classes.
p [(1 + 2i) * (3 - 1i), (1 + 2i) / 2, 1i**2, (3 + 4i).abs, Complex("1.5-2i"), 2.to_c]
#=> [(5+5i), ((1/2)+1i), (-1+0i), 5.0, (1.5-2i), (2+0i)]
p(((1 + 2i).to_i rescue $!)) #=> #<RangeError: can't convert 1+2i into Integer>
