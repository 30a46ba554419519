class Dog
  def name=(value)
    clean = value.strip
    self.name = clean
  end
end
Dog.new.name = "a"
