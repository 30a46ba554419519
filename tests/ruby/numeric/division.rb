# Division rounds down, and the remainder takes the sign of the divisor.
p [7 / 2, -7 / 2, 7 / -2, -7 % 2, 7 % -2, -7.remainder(2)] #=> [3, -4, -4, 1, -1, -1]
p [7.divmod(-2), 7.5.divmod(2), -7.5.divmod(2), 7.divmod(2.5)] #=> [[-4, -1], [3, 1.5], [-4, 0.5], [2, 2.0]]
p [7.div(2.0), 7.fdiv(2), 7.ceildiv(2), -7.ceildiv(2), 7.quo(2)] #=> [3, 3.5, 4, -3, (7/2)]
p [(2**64) / -3, (2**64) % -3, -(2**62) / -1] #=> [-6148914691236517206, -2, 4611686018427387904]
p [(10**400).fdiv(10**399), 1.fdiv(0), -1 / 0.0, 5 % -Float::INFINITY]
#=> [10.0, Infinity, -Infinity, -Infinity]
p((1 / 0 rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p((1.div(0.0) rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p((1.0.divmod(0) rescue $!)) #=> #<ZeroDivisionError: divided by 0>
p((Float::INFINITY.divmod(2) rescue $!)) #=> #<FloatDomainError: Infinity>
