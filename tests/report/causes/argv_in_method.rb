# arguments: 3 4
def confirm? = gets.chomp == "y"

confirm?
