# stdin: Ada
line = gets
line = nil if line.start_with?("A")
line.chomp
