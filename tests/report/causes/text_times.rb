# arguments: 3
ARGV[0].times { puts "hi" }
