# These blocks are long enough to be lowered only when they are first needed.
class Rules
  ALL = {}
  def self.rule(name, &block) = (ALL[name] = block; ALL[:"#{name} again"] = block.dup)
  def self.twice = [yield(1), yield(2)]
  def self.late(*) = :method

  count = 0
  rule :counting do |step = 1, *others, scale: 1|
    count += step * scale + others.size
  end
  rule "looking at later locals" do
    [late, binding.local_variables.sort, self, __LINE__]
  end
  late = 5
  p(twice { |number| count += number * late # It runs at once, and twice over.
  }) #=> [5, 15]
  stopped = twice do |number|
    break [:stopped_at, number] if number == 2
  end
  p stopped #=> [:stopped_at, 2]
  rule :failing do
    [1].each { raise ArgumentError, "from a block in a block" }
  end
  rule :dropped do
    raise "This one is never called, and is freed as it is."
  end
  define_method :scaled do |number, by: 2|
    return number * by * late if number.positive?
  end
end

counting = Rules::ALL[:counting]
p counting.(2, :a, scale: 3), Rules::ALL[:"counting again"].() #=> 22
#=> 23
p counting == Rules::ALL[:"counting again"] #=> true
p counting.parameters #=> [[:opt, :step], [:rest, :others], [:key, :scale]]
p Rules::ALL["looking at later locals"].call #=> [:method, [:count, :late, :stopped], Rules, 13]
p Rules::ALL[:failing].source_location[1] #=> 22
p((Rules::ALL[:"failing again"].call rescue $!.backtrace_locations[0].label)) #=> "block (2 levels) in <class:Rules>"
p Rules.new.scaled(3) #=> 30
Rules::ALL.clear
GC.start
