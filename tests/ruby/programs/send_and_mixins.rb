# extend adds macros, include adds behaviour, the last module included wins, and send calls by name.
module Columns
  def columns(*names) = names.empty? ? @columns : @columns = names

  def origin(place)
    define_method(:origin) { place }
  end
end

module Card
  def print_card
    self.class.columns.each { |column| puts "#{column.to_s.capitalize.ljust(8)}#{send(column)}" }
  end
end

module Alpine; extend Columns; origin :alps; end
module Coastal; extend Columns; origin :coast; end

class Cheese
  extend Columns
  include Card
  include Alpine
  include Coastal
  attr_accessor :style, :months
  columns :style, :months, :origin, :cost

  private def cost = months * 3
end

wheel = Cheese.new
{ style: "hard", "months" => 18 }.each { |key, value| wheel.send("#{key}=", value) }
wheel.print_card
p Cheese.ancestors.take(4)
p Alpine.instance_method(:origin).bind(wheel).call
p Class.new(Cheese).columns

begin
  wheel.public_send(:cost)
rescue NoMethodError => e
  puts "#{e.class}: #{e.message}"
end

module Cellar
  extend self
  def humidity = 85
end
p Cellar.humidity

#=> Style   hard
#=> Months  18
#=> Origin  coast
#=> Cost    54
#=> [Cheese, Coastal, Alpine, Card]
#=> :alps
#=> nil
#=> NoMethodError: private method 'cost' called for an instance of Cheese
#=> 85
