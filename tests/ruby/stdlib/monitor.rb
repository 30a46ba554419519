# A monitor can be entered again by its owner, and waiting gives up every level of it.
require "monitor"

lock = Monitor.new
p lock.synchronize { lock.synchronize { lock.mon_owned? } } #=> true
p lock.synchronize { Thread.new { lock.try_enter }.value } #=> false
p((lock.exit rescue $!.class)) #=> ThreadError

items = [].extend(MonitorMixin)
filled = items.new_cond
taker = Thread.new do
  items.synchronize do
    items.synchronize { filled.wait_while { items.empty? } }
    items.pop
  end
end
Thread.pass until taker.stop?
items.synchronize do
  items << :parcel
  filled.signal
end
p taker.value #=> :parcel
p items.mon_locked? #=> false
