class Store
  def initialize
    @items = {}
  end

  def put(key, value) = @items[key] = value
end

class NamedStore < Store
  def initialize(name) = @name = name
end
NamedStore.new("a").put(:x, 1)
