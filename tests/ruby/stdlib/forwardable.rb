# Forwarded methods pass on arguments, keywords and blocks, to variables, methods and constants.
require "forwardable"

class Shelf
  extend Forwardable
  LABELS = %w[a b]
  def_delegators :@books, :<<, :[], :[]=, :size, :map
  def_delegator :@books, :first, :top
  def_delegator :books, :shuffle, :mixed
  def_delegator "self.class::LABELS", :last, :label
  delegate %i[empty? join] => :books

  def initialize = @books = []

  private attr_reader :books
end

shelf = Shelf.new
shelf << "x" << "y"
shelf[0] = "w"
p [shelf.size, shelf.top, shelf[1], shelf.label, shelf.empty?, shelf.join("-")]
#=> [2, "w", "y", "b", false, "w-y"]
p shelf.map(&:upcase) #=> ["W", "Y"]
p shelf.mixed(random: Random.new(1)).sort #=> ["w", "y"]

holder = Object.new.extend(SingleForwardable)
holder.def_delegator "Math", :sqrt, :root
p holder.root(9) #=> 3.0
