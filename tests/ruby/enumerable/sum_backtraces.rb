[{ a: 1 }, 1..2].each do |collection|
  collection.sum { raise "no" }
rescue => error
  p error.backtrace_locations.map(&:label).drop(1).take_while { !it.include?("main") }
end
#=> ["Enumerable#sum"]
#=> ["Range#each", "Enumerable#sum"]
