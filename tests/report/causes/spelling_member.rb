Guest = Struct.new(:name, :room)
guest = Guest.new("Ada", 12)
puts guest[:nmae]
