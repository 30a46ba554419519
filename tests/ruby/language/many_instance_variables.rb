# An object may have any number of instance variables, and a program any number of different sets of them.
class Bag
  attr_accessor :first, :last
end

bags = Array.new(2) do |number|
  bag = Bag.new
  bag.first = number
  (300 + number).times { bag.instance_variable_set("@v#{it}", it) }
  bag.last = "end #{number}"
  bag
end
p bags.map(&:first), bags.map(&:last)
#=> [0, 1]
#=> ["end 0", "end 1"]
p bags[0].instance_variables.values_at(0, 1, -1) #=> [:@first, :@v0, :@last]
p bags[0].remove_instance_variable(:@v7), bags[0].dup.instance_variable_get(:@v299)
#=> 7
#=> 299

names = Array.new(730) { :"@n#{it}" }
earlier = latest = nil
names.permutation(2) do |one, other|
  earlier, latest = latest, Bag.new
  latest.instance_variable_set(one, 1)
  latest.instance_variable_set(other, 2)
end
latest.last = 3
p latest.instance_variables, latest.last, earlier.last
#=> [:@n729, :@n728, :@last]
#=> 3
#=> nil
