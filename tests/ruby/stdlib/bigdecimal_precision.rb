# How many digits BigDecimal's results have, and how they are rounded.
require "bigdecimal/util"

p [1.to_d / 3, 100.to_d / 7, 1.to_d / "0.7".to_d]
#=> [0.333333333333333333333333333333333333e0, 0.14285714285714285714285714285714285714e2, 0.1428571428571428571428571429e1]
p "12345678901234567890".to_d / 7 #=> 0.1763668414462081127142857142857142857142857143e19
p [2.to_d.div(3, 4), 5.to_d.quo(229, 3), 7.to_d.div(1 / 3.0, 3)] #=> [0.6667e0, 0.218e-1, 0.21e2]
p ["1.5".to_d * Rational(1, 3), BigDecimal(Rational(2, 3), 2), (0.1 + 0.2).to_d]
#=> [0.4999999999999999995e0, 0.67e0, 0.3e0]
p ["1.05".to_d**3, 3.to_d**-1, 2.to_d**0.5, 2.to_d.power("0.5".to_d, 10)]
#=> [0.1157625e1, 0.333333333333333333333333333e0, 0.1414213562373095048801689e1, 0.1414213562e1]
p ["1e40".to_d.add(1, 3), "1e40".to_d.sub(1, 3), "999".to_d.mult(999, 2)]
#=> [0.1e41, 0.1e41, 0.1e7]
p %w[0.01 1e20 120.5].map { |text| text.to_d.precision_scale } #=> [[2, 2], [21, 0], [4, 1]]
p [-7, 7].product([2, -2]).map { |top, bottom| top.to_d.divmod(bottom).map(&:to_i) }
#=> [[-4, 1], [3, -1], [3, 1], [-4, -1]]
p ["2.5".to_d.round(half: :even), "2.5".to_d.round, "-0.1".to_d.round(0, :down)]
#=> [0.2e1, 3, -0.0]
p ["-1234567.891".to_d.to_s("3F"), "1234.5".to_d.to_s(2), "1_000.5e-1".to_d, "1e".to_d]
#=> ["-1 234 567.891", "0.12 34 5e4", 0.10005e3, 0.1e1]
p Marshal.load(Marshal.dump("-1.25".to_d)) #=> -0.125e1
p({ "1.0".to_d => :one }[1.to_d]) #=> :one

BigDecimal.save_limit do
  BigDecimal.limit(5)
  p [2.to_d / 3, "1.234567".to_d + 0, "1.234567".to_d.add(1, 7)]
  #=> [0.66667e0, 0.12346e1, 0.2234567e1]
end
BigDecimal.save_rounding_mode do
  BigDecimal.mode(BigDecimal::ROUND_MODE, :floor)
  p [2.to_d.div(3, 3), Thread.new { 2.to_d.div(3, 3) }.value] #=> [0.666e0, 0.667e0]
end
