# A method reads no more than it needs, and `each` still runs its `ensure`.
class Naturals
  include Enumerable
  attr_reader :reached

  def each
    number = 0
    loop { yield number += 1 }
  ensure
    @reached = number
  end
end

n = Naturals.new
p [n.first(0), n.reached, n.first(2), n.reached] #=> [[], nil, [1, 2], 2]
p [n.find(&:even?), n.find_index(4), n.include?(5), n.take_while { _1 < 3 }, n.reached]
#=> [2, 3, true, [1, 2], 3]
p [n.any?(3..), n.all?(..3), n.none?(&:even?), n.one?(&:odd?), n.reached] #=> [true, false, false, false, 3]
p [n.each_slice(2).first(2), n.each_cons(2).first(2), (1..2).zip(n)]
#=> [[[1, 2], [3, 4]], [[1, 2], [2, 3]], [[1, 1], [2, 2]]]
p [(1..3).find(-> { :fallback }) { false }, [nil, 1].one?, [].all?] #=> [:fallback, true, true]
