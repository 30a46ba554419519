# Measured times add up and print in columns.
require "benchmark"

times = Benchmark::Tms.new(1.0, 2.0, 0.5, 0.25, 4.0, "job")
p times.to_s #=> "  1.000000   2.000000   3.750000 (  4.000000)\n"
p times.format("%n: %.1t of %.1r, %d runs", 3) #=> "job: 3.8 of (4.0), 3 runs"
p (times + times / 2).to_a #=> ["", 1.5, 3.0, 0.75, 0.375, 6.0]
p Benchmark.realtime { sleep 0.01 } >= 0.005 #=> true
p Benchmark.measure("label") { 1 }.label #=> "label"
Benchmark.benchmark("", 6, "%n done\n") { |table| table.report("first") { 1 } } #=> first  first done
