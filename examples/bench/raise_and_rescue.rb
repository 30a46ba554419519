# Raises twenty frames deep and rescues at the top. balas keeps every frame's values as it does so.
size = Integer(ARGV[0] || 200_000)

class Refused < StandardError; end

def descend(depth, order)
  raise Refused, "order #{order} refused" if depth == 0

  next_depth = depth - 1
  descend(next_depth, order) + 1
end

length = 0
size.times do |order|
  descend(19, order)
rescue Refused => error
  length += error.message.size
end
puts length
