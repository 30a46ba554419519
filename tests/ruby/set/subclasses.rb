# The other methods go through a subclass's `add`, and through whatever it keeps in `@hash`.
class Shouting < Set
  def add(word) = super(word.upcase)
end
p Shouting.new(%w[a b]) | %w[c] #=> #<Shouting: {"A", "B", "C"}>
p Shouting["a"].add?("b"), Shouting["a"] ^ %w[a z]
#=> #<Shouting: {"A", "B"}>
#=> #<Shouting: {"Z"}>

class Sorted < Hash
  def each_key(&) = keys.sort.each(&)
end

class InOrder < Set
  def initialize(items = nil)
    @hash = Sorted.new
    super
  end
end
p InOrder[3, 1, 2].map { _1 * 2 } #=> [2, 4, 6]

# It is stored as an object with one variable.
p Set[1].instance_variable_get(:@hash) #=> {1 => true}
p Marshal.dump(Set[1]) #=> "\x04\bo:\bSet\x06:\n@hash}\x06i\x06TF"
p Marshal.load(Marshal.dump(Set[1, :a])).include?(:a) #=> true

frozen = Set[1].freeze
p frozen.dup << 2, frozen.clone(freeze: false) << 3, frozen.add?(1)
#=> #<Set: {1, 2}>
#=> #<Set: {1, 3}>
#=> nil
begin
  frozen.clone << 2
rescue FrozenError => error
  p error.message #=> "can't modify frozen Hash: {1 => true}"
end

# With two parameters, `divide` joins the members that lead to each other.
p Set[1, 2, 4, 3].divide { |from, to| to == from % 3 + 1 }
#=> #<Set: {#<Set: {1, 2, 3}>, #<Set: {4}>}>

# An endless collection is read only as far as is needed.
p Set[5].intersect?(1..), Set.new(1..) { |n| n < 3 ? n : (break :enough) }
#=> true
#=> :enough
