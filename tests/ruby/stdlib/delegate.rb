# A delegator answers as its target does, and keeps its own class and identity.
require "delegate"

class Loud < SimpleDelegator
  def first = format("%s!", super)
end

words = Loud.new(%w[a b])
p [words.first, words.last, words.class, words == %w[a b], words.respond_to?(:push)]
#=> ["a!", "b", Loud, true, true]
p words #=> ["a", "b"]
copy = words.dup
copy << "c"
p [words.size, copy.size] #=> [2, 3]
p((words.nothing rescue $!.class)) #=> NoMethodError
p((words.__setobj__(words) rescue $!)) #=> #<ArgumentError: cannot delegate to self>
p words.freeze.__getobj__.frozen? #=> true

class Price < DelegateClass(Float)
  def doubled = self * 2
end

p [Price.new(1.25).doubled, Price.new(2.5).round(half: :even), Price.new(1.0) < 2] #=> [2.5, 2, true]
p Price.instance_methods.include?(:nan?) #=> true
