def following(letter) = letter + 1
following("c")
