# Sorts, groups and sums records with chains of Enumerable's methods.
size = Integer(ARGV[0] || 120_000)

sales = (1..size).map { |n| { id: n, shop: n * 7 % 101, amount: n * 7919 % 10_007, tag: "t#{n % 37}" } }

by_shop = sales.select { |sale| sale[:amount] > 100 }.group_by { |sale| sale[:shop] }
puts by_shop.transform_values { |list| list.sum { |sale| sale[:amount] } }.max_by { |_, sum| sum }.join(" ")
puts sales.sort_by { |sale| [sale[:tag], -sale[:amount], sale[:id]] }.first[:id]
puts sales.map { |sale| sale[:amount] }.sort { |a, b| b <=> a }.each_slice(10).map(&:sum).uniq.size
puts sales.each_with_index.reject { |_, index| index.odd? }.map { |sale, index| sale[:id] * index }.inject(:+)
puts sales.each_cons(2).count { |a, b| a[:amount] < b[:amount] }
puts sales.partition { |sale| sale[:id].even? }.then { |even, odd| even.zip(odd) }.flatten.size
puts sales.each_with_object(Hash.new(0)) { |sale, seen| seen[sale[:tag]] += 1 }.min_by(2) { |tag, _| tag }.join(" ")
