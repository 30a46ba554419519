# Cyclic garbage is collected as a program runs, whatever it is made of.
def live_after(rounds, &make_garbage)
  GC.start
  before = GC.stat(:heap_live_slots)
  rounds.times(&make_garbage)
  GC.stat(:heap_live_slots) - before
end

class Link
  attr_accessor :other
end

def closure_cycle = (again = -> { again })

def rescued
  raise "kept by its own frame"
rescue => error
  error.message
end

ROUNDS = 150_000
p live_after(ROUNDS) { link = Link.new; link.other = [link, { link => link }] } < ROUNDS / 2 #=> true
p live_after(ROUNDS) { closure_cycle } < ROUNDS / 2 #=> true
p live_after(ROUNDS / 3) { rescued } < ROUNDS / 6 #=> true
p live_after(ROUNDS / 3) { Object.new.define_singleton_method(:name) { self } } < ROUNDS / 6 #=> true
