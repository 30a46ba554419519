class Temperature
  def self.parse(text) = new
end

Temperature.new.parse("3C")
