Array.new(1).each do |held|
  text = held if held.nil?
  text.upcase
end
