# Calls without parentheses: where their arguments end, and which call gets the block.
def show(*args, **keywords, &block) = [args, keywords, block&.call]
def inner = block_given? ? :took_block : :no_block

p show inner { 1 } #=> [[:took_block], {}, nil]
result = show inner do 2 end
p result #=> [[:no_block], {}, 2]
result = show (1) { 3 }
p result #=> [[1], {}, 3]
result = show -1, [2], *[3], a: 4, "b c": 5
p result #=> [[-1, [2], 3], {a: 4, "b c": 5}, nil]
result = show 1,
  2 if true
p result #=> [[1, 2], {}, nil]
result = show 1 do 4 end.last
p result #=> 4
result = show -> do 5 end.call do 6 end
p result #=> [[5], {}, 6]
p:tight #=> :tight

def first_pair
  return show 1 do 7 end
end
p first_pair #=> [[1], {}, 7]

p [1, 2]
  # A comment may stand inside a chain.
  .map { it * 2 }
  &.sum #=> 6
