def check(list) = raise(ArgumentError, "wrong number of arguments in the list")

check([1])
