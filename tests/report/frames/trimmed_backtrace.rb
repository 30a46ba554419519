def check(size) = raise(ArgumentError, "too big", caller)
def pack(size) = check(size * 2)

pack(50)
