# Math takes any real number and refuses those outside a domain.
p [Math.sqrt(16), Math.cbrt(-27), Math.hypot(3, 4), Math.sqrt(1/4r), Math.gamma(6)]
#=> [4.0, -3.0, 5.0, 0.5, 120.0]
p [Math.log(8, 2), Math.log2(2**2000), Math.log10(1000), Math.log(0)] #=> [3.0, 2000.0, 3.0, -Infinity]
p [Math.frexp(12), Math.ldexp(0.75, 4), Math.lgamma(-0.0), Math.erf(0)]
#=> [[0.75, 4], 12.0, [Infinity, -1], 0.0]
p((Math.sqrt(-1) rescue $!)) #=> #<Math::DomainError: Numerical argument is out of domain - sqrt>
p((Math.acos(2) rescue $!)) #=> #<Math::DomainError: Numerical argument is out of domain - acos>
p((Math.sin("1") rescue $!)) #=> #<TypeError: can't convert String into Float>
