# Sorting and picking extremes, by each kind of key.
p [[3, -1, 2**70, 2].sort, [2.5, -0.5, -3.0, 1e300].sort, [2, 1.5, -1].sort, %i[b a].sort]
#=> [[-1, 2, 3, 1180591620717411303424], [-3.0, -0.5, 2.5, 1.0e+300], [-1, 1.5, 2], [:a, :b]]
p %w[pineapples pineapple é Zoo pineapplea a].sort
#=> ["Zoo", "a", "pineapple", "pineapplea", "pineapples", "é"]
words = %w[pear fig apple kiwi]
p [words.sort { |a, b| b <=> a }, words.sort_by { [-_1.size, _1] }, words.dup.sort_by!(&:reverse)]
#=> [["pear", "kiwi", "fig", "apple"], ["apple", "kiwi", "pear", "fig"], ["apple", "fig", "kiwi", "pear"]]
p [words.min, words.max(2), words.minmax, words.max { |a, b| a.size <=> b.size }, [].min, [].minmax]
#=> ["apple", ["pear", "kiwi"], ["apple", "pear"], "apple", nil, [nil, nil]]
p [words.min_by(&:size), words.min_by(1, &:size), words.max_by { _1.size == 4 ? 1 : 0 }, words.minmax_by(&:size)]
#=> ["fig", ["fig"], "pear", ["fig", "apple"]]
p(([3, "a"].sort rescue $!)) #=> #<ArgumentError: comparison of Integer with String failed>
p(([1.0, Float::NAN].sort rescue $!)) #=> #<ArgumentError: comparison of Float with NaN failed>
p(([1, 2].sort { nil } rescue $!)) #=> #<ArgumentError: comparison of Integer with 2 failed>
p((words.max(-1) rescue $!)) #=> #<ArgumentError: negative size (-1)>
scattered = (1..500).map { _1 * 7919 % 503 }
p scattered.sort { |a, b| a <=> b } == scattered.sort #=> true
