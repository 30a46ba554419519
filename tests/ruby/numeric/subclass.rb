# A number of any class is its own copy, and can have no singleton methods.
class Tally < Numeric; end
tally = Tally.new
p tally.dup.equal?(tally) #=> true
p((tally.define_singleton_method(:up) {} rescue $!)) #=> #<TypeError: can't define singleton method "up" for Tally>
