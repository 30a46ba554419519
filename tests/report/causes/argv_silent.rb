# arguments: notes.txt
File.open(ARGV[0]).gets
