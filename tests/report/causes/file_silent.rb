puts File.read("readings.txt")
