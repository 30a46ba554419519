# A block given to a class macro sees the class as self unless it is run with instance_exec.
module Units
  def grams(amount) = "#{amount * @servings} g"
end

class Recipe
  include Units
  AMOUNTS = [50, 125].freeze

  def self.listing(name, &style)
    define_method(name) { return AMOUNTS.map { |amount| instance_exec(amount, &style) } }
  end

  def self.naive_listing(name, &style)
    define_method(name) { AMOUNTS.map(&style) }
  end

  listing(:scaled) { |amount| grams(amount) }
  naive_listing(:broken) { |amount| grams(amount) }
  naive_listing(:owners) { self }

  def initialize(servings) = @servings = servings
end

recipe = Recipe.new(4)
p recipe.scaled, recipe.owners

begin
  recipe.broken
rescue NoMethodError => e
  puts "#{e.class}: #{e.message}"
end

Recipe.extend(Units)
Recipe.instance_variable_set(:@servings, 1)
p recipe.broken

extra = 2
p recipe.instance_eval { @servings + extra }
p recipe.instance_eval { |same| same.equal?(self) }
p recipe.instance_exec(3, 4) { |a, b| grams(a * b) }

#=> ["200 g", "500 g"]
#=> [Recipe, Recipe]
#=> NoMethodError: undefined method 'grams' for class Recipe
#=> ["50 g", "125 g"]
#=> 6
#=> true
#=> "48 g"
