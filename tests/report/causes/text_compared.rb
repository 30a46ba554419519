# stdin: 17
age = gets.chomp
puts "adult" if age >= 18
