# Symbols, Method objects and returned lambdas can all stand in for a block.
Crate = Struct.new(:label, :kilos) do
  def light? = kilos < 20
end

class Dock
  def initialize(crates) = @crates = crates

  def all_labelled? = @crates.all?(&method(:labelled?))
  def any_light? = @crates.any?(&:light?)
  def within(low, high) = @crates.select(&weighing(low, high)).map(&:label)
  def tags = @crates.map(&tagger)
  def mistaken = @crates.all?(labelled?)

  private

  def labelled?(crate) = !crate.label.empty?
  def weighing(low, high) = Proc.new { |crate| crate.kilos.between?(low, high) }
  def tagger = ->(crate) { "#{crate.label}:#{crate.kilos}" }
end

dock = Dock.new([Crate.new("figs", 12), Crate.new("nails", 48), Crate.new("wool", 25)])
p dock.all_labelled?, dock.any_light?, dock.within(20, 50), dock.tags

begin
  dock.mistaken
rescue ArgumentError => e
  puts "#{e.class}: #{e.message}"
end

begin
  [dock].map(&:tagger)
rescue NoMethodError => e
  puts "#{e.class}: #{e.message}"
end

p %w[7 8].map(&method(:Integer))
p [1, 2].map(&10.method(:*))
p dock.method(:tags).to_proc.lambda?

#=> true
#=> true
#=> ["nails", "wool"]
#=> ["figs:12", "nails:48", "wool:25"]
#=> ArgumentError: wrong number of arguments (given 0, expected 1)
#=> NoMethodError: private method 'tagger' called for an instance of Dock
#=> [7, 8]
#=> [10, 20]
#=> true
