# A backtrace shows the `each` under an Enumerable method, as Ruby's does.
def labels = caller_locations(2, 2).map(&:label)

[1].each_with_index { p labels } #=> ["Array#each", "Enumerable#each_with_index"]
{ a: 1 }.map { p labels } #=> ["Hash#each", "Enumerable#map"]
(1..1).select { p labels } #=> ["Range#each", "Enumerable#select"]
