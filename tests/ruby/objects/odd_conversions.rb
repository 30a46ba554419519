# A `to_proc` that gives no Proc.
odd = Object.new
def odd.to_proc = 3
p(([1].each(&odd) rescue $!)) #=> #<TypeError: wrong argument type Object (expected Proc)>

# `raise` does not ask a catch-all `method_missing` whether an exception is a String.
$VERBOSE = nil
class Object
  def method_missing(*) = raise(ArgumentError.new("unknown"))
end
begin
  1.nothing
rescue ArgumentError => error
  puts error.message #=> unknown
end
