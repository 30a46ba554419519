class Door
  attr_accessor :state

  def describe(given)
    state = given
    state.upcase
  end
end

Door.new.describe(nil)
