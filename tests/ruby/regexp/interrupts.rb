# A long search gives way to Timeout, to signals, to other threads and to its own time limit.
require "timeout"
slow = /\A(a*)*\1\z/
text = "#{"a" * 5000}!"
p((Timeout.timeout(0.05) { slow.match?(text) } rescue $!.class)) #=> Timeout::Error

trap("USR1") { raise "signalled" }
sender = Thread.new do
  sleep 0.05
  p "another search"[/(\w+) \w+/, 1] #=> "another"
  Process.kill("USR1", Process.pid)
end
p((slow.match?(text) rescue $!)) #=> #<RuntimeError: signalled>
sender.join

Regexp.timeout = 0.001
p((/^(a*)*$/.match?("#{"a" * 3_000_000}x") rescue $!))
#=> #<Regexp::TimeoutError: regexp match timeout>
