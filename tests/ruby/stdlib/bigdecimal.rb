# BigDecimal: exact sums and products, rounding, text, and the special values.
require "bigdecimal"
require "bigdecimal/util"

p BigDecimal("0.1") + BigDecimal("0.2") == BigDecimal("0.3") #=> true
p [BigDecimal("19.99") * 3, 1 - "0.25".to_d, BigDecimal(1) / 8, BigDecimal(2).div(3, 5), 1.5.to_d**2]
#=> [0.5997e2, 0.75e0, 0.125e0, 0.66667e0, 0.225e1]
p BigDecimal("-7.5").divmod(2) #=> [-0.4e1, 0.5e0]
p %i[up down half_up half_even ceiling floor].map { BigDecimal("-2.345").round(2, _1).to_s("F") }
#=> ["-2.35", "-2.34", "-2.35", "-2.34", "-2.34", "-2.35"]
p BigDecimal("1234.5").then { [_1.round, _1.floor, _1.ceil, _1.to_i, _1.to_f, _1.to_r, _1.frac, _1.exponent] }
#=> [1235, 1234, 1235, 1234, 1234.5, (2469/2), 0.5e0, 4]
p [BigDecimal("0.00012").to_s("F"), BigDecimal("1e3").to_s("+F"), BigDecimal("-0").to_s, "12abc".to_d]
#=> ["0.00012", "+1000.0", "-0.0", 0.12e2]
p [BigDecimal("NaN") > 1, BigDecimal("Infinity") * -1, [BigDecimal("2.5"), 1, 3.0].sort]
#=> [false, -Infinity, [1, 0.25e1, 3.0]]
p((BigDecimal("1") / 0 rescue $!)) #=> Infinity
p((BigDecimal("one") rescue $!)) #=> #<ArgumentError: invalid value for BigDecimal(): "one">
p((BigDecimal(0.1) rescue $!)) #=> #<ArgumentError: can't omit precision for a Float.>
