# An error that a finished frame rescued is freed with that frame, unless something still holds either.
def ignore(number)
  Integer("x")
rescue => error
  error.message.size + number
end

def keep(number)
  Integer("x")
rescue => error
  number == 0 ? error : number == 1 ? error.frames : -> { error.class }
end

ignore(0)
GC.disable
before = GC.stat(:heap_live_slots)
1000.times { ignore(it) }
p GC.stat(:heap_live_slots) - before < 100 #=> true

p keep(0).frames[1].locals.transform_values(&:class) #=> {error: ArgumentError}
p keep(1)[1].locals.transform_values(&:class) #=> {error: ArgumentError}
p keep(2).call #=> ArgumentError
