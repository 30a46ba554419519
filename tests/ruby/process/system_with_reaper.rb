# `system` must get its own child's status, even if a CHLD handler reaps children.
trap("CHLD") do
  nil while Process.wait(-1, Process::WNOHANG)
rescue Errno::ECHILD
  nil
end
p 20.times.map { system("sleep 0.01") }.uniq
trap("CHLD", "IGNORE")
p system("true")
#=> [true]
#=> true
