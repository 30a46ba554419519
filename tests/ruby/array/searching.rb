# Finding elements by value, by block and by bisection.
a = [1, "two", 3.0, :four, 1]
p [a.include?(3), a.include?("two"), a.include?(nil), a.index(1), a.rindex(1), a.index { Symbol === _1 }]
#=> [true, true, false, 0, 4, 3]
p [a.count, a.count(1), a.count { Numeric === _1 }] #=> [5, 2, 3]
table = [:skipped, [1, :a], [2, :b]]
p [table.assoc(2), table.rassoc(:a), table.assoc(3)] #=> [[2, :b], [1, :a], nil]
sorted = [1, 3, 3, 7]
p [sorted.bsearch { _1 > 1 }, sorted.bsearch_index { _1 > 1 }, sorted.bsearch { 7 <=> _1 }, sorted.bsearch { false }]
#=> [3, 1, 7, nil]
p((sorted.bsearch { "yes" } rescue $!))
#=> #<TypeError: wrong argument type String (must be numeric, true, false or nil)>
