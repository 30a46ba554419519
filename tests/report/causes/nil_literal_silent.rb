class Cache
  def initialize = @store = nil
  def size = @store.size
end
Cache.new.size
