limit = 3
class Queue2
  SLOTS = Array.new(limit)
end
