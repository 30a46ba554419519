File.size("~/notes.txt")
