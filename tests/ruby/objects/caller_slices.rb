# A slice of the callers is the same as that slice of them all.
def nested(depth, &block) = depth.zero? ? block.call : [1].each { send(:nested, depth - 1, &block) }

nested(2) do
  slices = (0..16).to_a.product([0, 1, 3])
  p slices.reject { |start, length| caller(start, length) == caller(0)[start, length] } #=> []
end
