# `chunk` keeps the block that `with_index` gives it, and the count goes on from one walk to the next.
runs = [1, 2, 4].chunk.with_index { |number, index| number - index }
p runs.to_a #=> [[1, [1, 2]], [2, [4]]]
p runs.to_a #=> [[-2, [1, 2]], [-1, [4]]]
p %w[a b c].chunk.with_index(1) { |_, index| index / 2 }.to_a #=> [[0, ["a"]], [1, ["b", "c"]]]
