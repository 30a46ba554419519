# A signal's handler may wait for no lock: it may have interrupted the code that holds it.
require "monitor"

def trapped
  results = Queue.new
  trap("USR1") do
    results << yield
  rescue ThreadError => error
    results << error.message
  end
  Process.kill("USR1", Process.pid)
  results.pop
end

mutex, monitor = Mutex.new, Monitor.new
p(trapped { mutex.lock }) #=> "can't be called from trap context"
p(trapped { mutex.synchronize { 1 } }) #=> "can't be called from trap context"
p(trapped { monitor.synchronize { 1 } }) #=> "can't be called from trap context"
p(mutex.synchronize { trapped { mutex.lock } }) #=> "can't be called from trap context"
p(trapped { mutex.try_lock && mutex.unlock.locked? }) #=> false
p(monitor.synchronize { trapped { monitor.synchronize { :again } } }) #=> :again
p(trapped { Thread.new { mutex.synchronize { :elsewhere } }.value }) #=> :elsewhere
p(mutex.synchronize { :afterwards }) #=> :afterwards

# A Logger says that it could not write, and the handler goes on.
require "logger"
require "stringio"
log = Logger.new(lines = StringIO.new)
$stderr = $stdout
p(trapped { log.info("stopping") }) #=> log writing failed. can't be called from trap context
#=> true
trapped { log.close }
p lines.closed?, lines.string #=> true
#=> ""
