# `to_i` and `to_f` read what they can, while `Integer` and `Float` want the whole text.
p ["12abc".to_i, " -1_000".to_i, "1__0".to_i, "0x1f".to_i, "0x1f".to_i(16), "z".to_i(36)]
#=> [12, -1000, 1, 0, 31, 35]
p ["ff".hex, "17".oct, "0b11".oct, "1.5e3x".to_f, ".5".to_f, "1e".to_f, "x".to_f]
#=> [255, 15, 3, 1500.0, 0.5, 1.0, 0.0]
p [Integer("0x1f"), Integer("017"), Integer(" 12\n"), Integer("11", 2), Integer(3.9)] #=> [31, 15, 12, 3, 3]
p [Float("1_0.5"), Float("0x1.8p1"), Float("x", exception: false), Integer(nil, exception: false)]
#=> [10.5, 3.0, nil, nil]
p ("12345" * 2000).to_i.to_s == "12345" * 2000 #=> true
p((Integer("1.5") rescue $!)) #=> #<ArgumentError: invalid value for Integer(): "1.5">
p((Integer("08") rescue $!)) #=> #<ArgumentError: invalid value for Integer(): "08">
p((Integer(nil) rescue $!)) #=> #<TypeError: can't convert nil into Integer>
p((Integer(1, 2) rescue $!)) #=> #<ArgumentError: base specified for non string value>
p((Float("1e") rescue $!)) #=> #<ArgumentError: invalid value for Float(): "1e">
p((Float([]) rescue $!)) #=> #<TypeError: can't convert Array into Float>
