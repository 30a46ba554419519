# Sets flatten, divide and show themselves, even when they hold themselves.
p Set[1, Set[2, Set[3]]].flatten #=> #<Set: {1, 2, 3}>
p Set[1, 2, 3, 4].divide(&:odd?) #=> #<Set: {#<Set: {1, 3}>, #<Set: {2, 4}>}>
p Set[1, 2, 4, 5, 9].divide { |a, b| (a - b).abs == 1 }
#=> #<Set: {#<Set: {1, 2}>, #<Set: {4, 5}>, #<Set: {9}>}>
p %w[a bb cc].to_set.classify(&:size).values #=> [#<Set: {"a"}>, #<Set: {"bb", "cc"}>]
p Set[1, 2, 3].map! { |n| n / 2 }.select!(&:integer?) #=> nil
nested = Set[]
p nested << nested #=> #<Set: {#<Set: {...}>}>
p((nested.flatten rescue $!)) #=> #<ArgumentError: tried to flatten recursive Set>
