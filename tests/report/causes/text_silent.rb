count = "many"
puts count * "2"[0].concat(" times")
