# Iterators added to a reopened Array yield elements, take blocks and return the receiver.
class Array
  def every_other
    return to_enum(:every_other) unless block_given?

    for index in 0...length
      yield self[index] if index.even?
    end
    self
  end

  def walk(&visitor)
    for item in self
      visitor.call(item)
    end
  end

  def hand_over = yield(self)
end

beads = %w[red teal gold grey blue]
p beads.every_other { |bead| puts bead }.equal?(beads)
p beads.every_other.map(&:upcase)
p beads.walk {}.equal?(beads)
beads.hand_over { |*all| p all }
beads.hand_over { |first, second| p [first, second] }

def relay(title, &block)
  puts "#{title} (block: #{block_given?})"
  [1, 2, 3].every_other(&block) if block
end

relay "silent"
relay "loud" do |n| puts n * 100 end

def no_values = yield
no_values { |missing| p missing }

#=> red
#=> gold
#=> blue
#=> true
#=> ["RED", "GOLD", "BLUE"]
#=> true
#=> [["red", "teal", "gold", "grey", "blue"]]
#=> ["red", "teal"]
#=> silent (block: false)
#=> loud (block: true)
#=> 100
#=> 300
#=> nil
