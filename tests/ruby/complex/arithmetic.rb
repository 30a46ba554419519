# Complex arithmetic keeps exact parts exact.
z = Complex(3, 4)
p [z + 1, 2 * z, z * z, z / 2, z / Complex(1, 2), z**-1, z**0, z.fdiv(2)]
#=> [(4+4i), (6+8i), (-7+24i), ((3/2)+2i), ((11/5)-(2/5)*i), ((3/25)-(4/25)*i), (1+0i), (1.5+2.0i)]
p [z.abs, z.abs2, z.conj, z <=> 1, Complex(1, 0) == 1, z.eql?(Complex(3.0, 4))]
#=> [5.0, 25, (3-4i), nil, true, false]
p [Complex(1, -0.0), Complex(0, Float::NAN), Complex.polar(2, Math::PI / 2).real.round(9).to_f]
#=> [(1-0.0i), (0+NaN*i), 0.0]
p((z.to_i rescue $!)) #=> #<RangeError: can't convert 3+4i into Integer>
p((Complex.rect("1", 2) rescue $!)) #=> #<TypeError: not a real>
