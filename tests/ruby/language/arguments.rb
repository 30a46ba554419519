# How arguments meet parameters, in methods and in blocks.
def all(a, b = a + 1, *rest, z, key:, other: key * 2, **more, &block) = [a, b, rest, z, key, other, more, block&.call]
p all(1, 2, key: 3) #=> [1, 2, [], 2, 3, 6, {}, nil]
p all(1, 2, 3, 4, 5, key: 0, other: 1, extra: 2) { :block } #=> [1, 2, [3, 4], 5, 0, 1, {extra: 2}, :block]
p((all(1, key: 1) rescue $!))
#=> #<ArgumentError: wrong number of arguments (given 1, expected 2+; required keyword: key)>
p((all(1, 2) rescue $!)) #=> #<ArgumentError: missing keyword: :key>

def strict(size:, colour: :red) = [size, colour]
p((strict(size: 1, shape: 2, "x" => 3) rescue $!)) #=> #<ArgumentError: unknown keywords: :shape, "x">
p((strict({ size: 1 }) rescue $!))
#=> #<ArgumentError: wrong number of arguments (given 1, expected 0; required keyword: size)>
def loose(options) = options
p loose(a: 1) #=> {a: 1}
p((loose(**{}) rescue $!)) #=> #<ArgumentError: wrong number of arguments (given 0, expected 1)>
def refuses(*, **nil) = :fine
p((refuses(a: 1) rescue $!)) #=> #<ArgumentError: no keywords accepted>

def relay(...) = strict(...)
p relay(size: 4) #=> [4, :red]
ruby2_keywords def old_relay(*arguments) = strict(*arguments)
p old_relay(size: 5) #=> [5, :red]

def give(*values) = yield(*values)
p give([1, 2]) { |a| a } #=> [1, 2]
p give([1, 2]) { |a,| a } #=> 1
p give([1, 2]) { |a, b = 9, c = 8| [a, b, c] } #=> [1, 2, 8]
p give([1, [2, 3]]) { |a, (b, c)| a + b + c } #=> 6
p give([1, 2]) { |*a| a } #=> [[1, 2]]
p give(1, 2, 3) { [_1, _2] } #=> [1, 2]
p give([1, 2]) { it } #=> [1, 2]
p((give([1, 2], &->(a, b) { a }) rescue $!))
#=> #<ArgumentError: wrong number of arguments (given 1, expected 2)>
p [proc { |a, b = 1| }, ->(a, b = 1) {}, proc { |*a| }, ->(a, *b, c:) {}, ->(c: 1) {}].map(&:arity)
#=> [1, -2, -1, -3, -1]

def same_block(&block) = block.equal?(block)
p same_block {} #=> true
def swaps_block(&block)
  block = proc { :new }
  [block.call, yield]
end
p swaps_block { :old } #=> [:new, :old]
