x_speed = 3
puts x_speed + y_speed
