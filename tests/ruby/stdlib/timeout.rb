# A timeout interrupts its own block only.
require "timeout"

p Timeout.timeout(60) { |seconds| seconds } #=> 60
p Timeout.timeout(nil) { :unlimited } #=> :unlimited
p((Timeout.timeout(0.01) { sleep } rescue $!)) #=> #<Timeout::Error: execution expired>
p((Timeout.timeout(0.01, IOError, "slow") { loop {} } rescue $!)) #=> #<IOError: slow>
p((Timeout.timeout(0.01) { sleep rescue :swallowed } rescue $!)) #=> #<Timeout::Error: execution expired>
p((Timeout.timeout(0.01, nil, "outer") { Timeout.timeout(60, nil, "inner") { sleep } } rescue $!))
#=> #<Timeout::Error: outer>
