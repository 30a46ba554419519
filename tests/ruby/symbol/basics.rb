# Symbols compare, change case and turn into strings and procs.
p [:a <=> :b, :a <=> "a", :a == "a", :aB.casecmp(:Ab), :É.casecmp?(:é), :a.casecmp("a")]
#=> [-1, nil, false, 0, true, nil]
p [:ab.upcase, :AB.downcase, :ab.capitalize, :aB.swapcase, :az.succ, :é.size, :"".empty?, :ab.end_with?("b")]
#=> [:AB, :ab, :Ab, :Ab, :ba, 1, true, true]
p [:a.to_s.frozen?, :a.name.frozen?, :a.name.equal?(:a.name), :a.encoding, :é.encoding]
#=> [false, true, true, #<Encoding:US-ASCII>, #<Encoding:UTF-8>]
p [:upcase.to_proc.call("a"), :+.to_proc.call(1, 2), :a.to_proc.equal?(:a.to_proc), :a.to_proc.lambda?]
#=> ["A", 3, true, true]
p((Symbol.new rescue $!)) #=> #<NoMethodError: undefined method 'new' for class Symbol>
