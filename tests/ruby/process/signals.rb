# A signal runs its trap, or else raises.
p trap("USR1") { |number| puts Signal.signame(number) } #=> "DEFAULT"
Process.kill("USR1", $$) #=> USR1
%i[INT TERM].each do |name|
  trap(name, "DEFAULT")
  Process.kill(name, $$)
  sleep 5
rescue SignalException => error
  p [error.class, error.message, error.signo]
  #=> [Interrupt, "", 2]
  #=> [SignalException, "SIGTERM", 15]
end
p((trap("SEGV") {} rescue $!)) #=> #<ArgumentError: can't trap reserved signal: SIGSEGV>
trap("EXIT") { puts "leaving" } #=> leaving
