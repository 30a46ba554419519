counts = {}
%w[a b a].each { |word| counts[word] += 1 }
