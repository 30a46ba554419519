{ a: [1, 0] }.each_with_index do |(key, pair), index|
  [pair].each { it.each_cons(2).map(&:itself).each(&->(both) { both.inject { |a, b| a / b } }) }
end
