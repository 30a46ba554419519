# Only `map` shows a program's `each` the arity of the caller's block.
class Rows
  include Enumerable

  def each(&block)
    block.arity == 2 ? yield(:key, :value) : yield([:row, block.arity])
  end
end
p Rows.new.map { |row| row } #=> [[:row, 1]]
p Rows.new.collect { |key, value| [key, value] } #=> [[:key, :value]]
p Rows.new.select { |_, _| true } #=> [[:row, -1]]
