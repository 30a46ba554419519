# The methods of a copied class see the copy's class variables and constants, whichever runs first.
class Counter
  @@count = 0
  LABEL = "first"
  def bump = @@count += 1
  def count = @@count
  def label = [1].map { LABEL }.first
end
p Counter.new.label, Counter.new.count
#=> "first"
#=> 0
Copy = Counter.dup
Copy.new.bump
p [Counter.new.count, Copy.new.count] #=> [0, 1]
Copy.send(:remove_const, :LABEL)
Copy.const_set(:LABEL, "second")
p [Counter, Copy, Counter].map { _1.new.label } #=> ["first", "second", "first"]
