class Door
  attr_accessor :state

  def describe(force)
    state = "open" if force
    state.upcase
  end
end

Door.new.describe(false)
