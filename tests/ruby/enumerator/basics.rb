# An enumerator keeps a call until it is given a block.
letters = %w[a b c].each
p letters #=> #<Enumerator: ["a", "b", "c"]:each>
p letters.size #=> 3
p letters.with_index(1).to_a #=> [["a", 1], ["b", 2], ["c", 3]]
p %w[a b].map.with_index { |letter, index| letter * (index + 1) } #=> ["a", "bb"]
p letters.with_object([]) { |letter, seen| seen.unshift(letter) } #=> ["c", "b", "a"]
p letters.with_index(2**62 - 2).map { |_, index| index }
#=> [4611686018427387902, 4611686018427387903, 4611686018427387904]
p (1..7).each_slice(3).size #=> 3
p loop.size #=> Infinity

class Shelf
  def books(prefix, upcase: false)
    return to_enum(:books, prefix, upcase:) { 2 } unless block_given?

    %w[emma ulysses].each { |title| yield prefix + (upcase ? title.upcase : title) }
    :done
  end

  def inspect = "shelf"
end
books = Shelf.new.books("* ", upcase: true)
p books #=> #<Enumerator: shelf:books("* ", upcase: true)>
p books.size, books.to_a, books.each {}
#=> 2
#=> ["* EMMA", "* ULYSSES"]
#=> :done

squares = Enumerator.new(-> { 3 }) do |out, extra|
  out << 1 << 4
  out.yield(9, extra)
end
p squares.size, squares.to_a, squares.each(:extra).to_a
#=> 3
#=> [1, 4, [9, nil]]
#=> [1, 4, [9, :extra]]
p Enumerator.new { |out| [1, 2].each(&out) }.to_a #=> [1, 2]
p (letters + [1]).to_a #=> ["a", "b", "c", 1]
p Enumerator.produce(1) { it * 2 }.take(4) #=> [1, 2, 4, 8]
p Enumerator.product([1, 2], [3]).to_a #=> [[1, 3], [2, 3]]
p Enumerator.allocate #=> #<Enumerator: uninitialized>
p((Enumerator.allocate.each {} rescue $!)) #=> #<ArgumentError: uninitialized enumerator>
p((Enumerator.new rescue $!)) #=> #<ArgumentError: tried to create Proc object without a block>
