# Reversing, rotating, flattening, transposing and zipping.
a = [1, 2, 3, 4, 5]
p [a.reverse, a.rotate, a.rotate(-1), a.rotate(12), [].rotate]
#=> [[5, 4, 3, 2, 1], [2, 3, 4, 5, 1], [5, 1, 2, 3, 4], [3, 4, 5, 1, 2], []]
p [a.dup.rotate!(2), a.dup.rotate!(-1), a.dup.reverse!]
#=> [[3, 4, 5, 1, 2], [5, 1, 2, 3, 4], [5, 4, 3, 2, 1]]
nested = [1, [2, [3, []]], "four"]
p [nested.flatten, nested.flatten(1), nested.flatten(0), a.flatten!]
#=> [[1, 2, 3, "four"], [1, 2, [3, []], "four"], [1, [2, [3, []]], "four"], nil]
shared = [1]
p 20.times.reduce([shared, shared]) { |inner, _| [inner] }.flatten #=> [1, 1]
p [[[1, 2], [3, 4]].transpose, [].transpose] #=> [[[1, 3], [2, 4]], []]
p(([[1], [2, 3]].transpose rescue $!)) #=> #<IndexError: element size differs (2 should be 1)>
p [1, 2].zip([3], 5..) #=> [[1, 3, 5], [2, nil, 6]]
p([1, 2].zip([3, 4]) { |left, right| print left * right, " " }) #=> 3 8 nil
p(([1].zip(2) rescue $!)) #=> #<TypeError: wrong argument type Integer (must respond to :each)>
