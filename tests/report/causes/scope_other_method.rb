class Dog
  def initialize(name)
    sound = "woof"
  end

  def speak = puts(sound)
end

Dog.new("Rex").speak
