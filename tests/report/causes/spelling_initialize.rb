class Stack
  def initialise
    @items = []
  end

  def push(item) = @items.push(item)
end

Stack.new.push(1)
