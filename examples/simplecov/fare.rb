module Fare
  def self.at(age)
    return 0 if age < 5

    if age > 65
      1
    else
      2
    end
  end
end
