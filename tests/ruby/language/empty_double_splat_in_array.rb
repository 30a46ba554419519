# Keywords with no braces add an element to an Array only if there are any.
none = {}
p [**{}] #=> []
p [1, **none] #=> [1]
p [*[1], **none, **none] #=> [1]
p [1, a: 1, **none] #=> [1, {a: 1}]
p [1, { **none }] #=> [1, {}]
def pair(more) = (return 1, **more)
p pair({}) #=> [1]
p pair({ b: 2 }) #=> [1, {b: 2}]
