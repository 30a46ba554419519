# A Float prints with the fewest digits that read back as itself.
p [0.1 + 0.2, 100.0, -0.0, 1e15, 1e16, 0.0001, 0.00001, 1.5e300]
#=> [0.30000000000000004, 100.0, -0.0, 1.0e+15, 1.0e+16, 0.0001, 1.0e-05, 1.5e+300]
p [Float::MAX, 5e-324, Float::NAN, -Float::INFINITY, 1.0.next_float]
#=> [1.7976931348623157e+308, 5.0e-324, NaN, -Infinity, 1.0000000000000002]
p [1.5.to_s.encoding, 0.0.eql?(0), 1.0.eql?(1.0)] #=> [#<Encoding:US-ASCII>, false, true]
