class Door
  attr_accessor :state

  def describe(states)
    state = states.first
    state.upcase
  end
end

Door.new.describe([])
