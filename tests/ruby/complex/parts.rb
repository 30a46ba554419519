# Arithmetic and text for each kind of part: small, large, Float and Rational.
p Complex(2**62 - 1, 1) * Complex(2**62 - 1, -1) #=> (21267647932558653957237540927630737410+0i)
p Complex(1, 2) / Complex(3, 4) #=> ((11/25)+(2/25)*i)
p Complex(4, 2) / Complex(2, 1) #=> (2+0i)
p Complex(1.0, 2) / Complex(4, 3) #=> (0.4+0.2i)
p Complex(1r, 2).fdiv(Complex(1, 1)) #=> (1.5+0.5i)
p Complex(Float::INFINITY, 0) * Complex(1, 0) #=> (Infinity+0.0i)
p [Complex(1, -0.0), Complex(1, Float::NAN), Complex(1, -1/3r), -Complex(2**70, 1).conj]
#=> [(1-0.0i), (1+NaN*i), (1-(1/3)*i), (-1180591620717411303424+1i)]
p Complex(1, 2).to_s.encoding #=> #<Encoding:US-ASCII>
p Complex(Float::NAN, 0).then { _1 == _1 } #=> false
