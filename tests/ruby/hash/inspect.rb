# A Symbol key is shown as a label, quoted unless it is a plain word.
p({ a: 1, B: 2, ok?: 3, go!: 4, é: 5, "two words": 6, "9": 7, "": 8 })
#=> {a: 1, B: 2, ok?: 3, go!: 4, é: 5, "two words": 6, "9": 7, "": 8}
p({ :+ => 1, :a= => 2, :[] => 3, :@a => 4, :$a => 5, :! => 6 })
#=> {"+": 1, "a=": 2, "[]": 3, "@a": 4, "$a": 5, "!": 6}
p({ "a" => {}, 1 => [nil], nil => :b }) #=> {"a" => {}, 1 => [nil], nil => :b}
ring = {}
ring[:self] = ring
p ring #=> {self: {...}}
