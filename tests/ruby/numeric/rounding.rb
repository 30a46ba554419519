# Rounding treats a Float as the decimal that it prints as.
p [2.5.round, -2.5.round, 2.5.round(half: :even), 2.5.round(half: :down)] #=> [3, -3, 2, 2]
p [2.675.round(2), 1.005.round(2), 5.015.round(2), 0.125.round(2, half: :even)] #=> [2.68, 1.01, 5.02, 0.12]
p [291.39999999999998.floor(4), 0.1.ceil(15), 3.14159.truncate(3), -0.001.round(2)]
#=> [291.4, 0.1, 3.141, -0.0]
p [1250.round(-2), 1250.round(-2, half: :even), -1250.floor(-2), 1201.ceil(-2), 15.round(-40)]
#=> [1300, 1200, -1300, 1300, 0]
p [1234.5.round(-2), 1e20.round, 1e-320.round(321), Float::NAN.round(2)]
#=> [1200, 100000000000000000000, 1.0e-320, NaN]
p((Float::NAN.round rescue $!)) #=> #<FloatDomainError: NaN>
p((1.5.round(half: :sideways) rescue $!)) #=> #<ArgumentError: invalid rounding mode: sideways>
