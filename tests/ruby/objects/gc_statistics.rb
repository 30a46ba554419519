# The counters that instrumentation reads.
before = GC.stat(:total_allocated_objects)
kept = Array.new(100) { Object.new }
p GC.stat(:total_allocated_objects) - before >= kept.size #=> true
majors = GC.stat[:major_gc_count]
GC.start
stat = GC.stat
p stat[:major_gc_count] > majors #=> true
p stat[:count] == stat[:major_gc_count] + stat[:minor_gc_count] #=> true
p stat[:heap_live_slots] >= kept.size && GC.total_time.positive? #=> true
p((GC.stat(:nonsense) rescue $!)) #=> #<ArgumentError: unknown key: nonsense>
