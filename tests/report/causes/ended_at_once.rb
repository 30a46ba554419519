name = gets.chomp
