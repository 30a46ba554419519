# Text and real numbers are seen as complex ones.
p ["1+2i", "-i", "1/2-0.5j", "3@0", "2x", ""].map(&:to_c)
#=> [(1+2i), (0-1i), ((1/2)-0.5i), (3+0.0i), (2+0i), (0+0i)]
p [Complex("1e2i"), Complex(Complex(1, 2), Complex(3, 4)), Complex("z", exception: false), nil.to_c]
#=> [(0+100.0i), (-3+5i), nil, (0+0i)]
p [2.i, -2.arg, 2.5.polar, 3.rect, 3.imaginary] #=> [(0+2i), 3.141592653589793, [2.5, 0], [3, 0], 0]
p((Complex("1+") rescue $!)) #=> #<ArgumentError: invalid value for convert(): "1+">
