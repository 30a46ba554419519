# Mutex, ConditionVariable, Monitor and the queues order the work of threads.
require "monitor"

mutex = Mutex.new
total = 0
add = proc do
  mutex.synchronize do
    seen = total
    Thread.pass
    total = seen + 1
  end
end
Array.new(5) { Thread.new { 20.times(&add) } }.each(&:join)
p total #=> 100
p((mutex.synchronize { mutex.lock } rescue $!)) #=> #<ThreadError: deadlock; recursive locking>
p((mutex.unlock rescue $!)) #=> #<ThreadError: Attempt to unlock a mutex which is not locked>
Thread.new { mutex.lock }.join
p mutex.locked? #=> false

ready = ConditionVariable.new
waiter = Thread.new { mutex.synchronize { ready.wait(mutex) && mutex.owned? } }
Thread.pass until waiter.stop?
mutex.synchronize { ready.signal }
p waiter.value #=> true
p mutex.synchronize { ready.wait(mutex, 0.001) } #=> nil

queue = SizedQueue.new(2)
producer = Thread.new do
  5.times { |number| queue << number }
  queue.close
end
Thread.pass until producer.stop?
p [queue.size, queue.num_waiting] #=> [2, 1]
p Array.new(6) { queue.pop } #=> [0, 1, 2, 3, 4, nil]
p((queue << 1 rescue $!)) #=> #<ClosedQueueError: queue closed>
p((Queue.new.pop(true) rescue $!)) #=> #<ThreadError: queue empty>
p Queue.new([7]).pop #=> 7

monitor = Monitor.new
p monitor.synchronize { monitor.synchronize { Thread.new { monitor.try_enter }.value } } #=> false
