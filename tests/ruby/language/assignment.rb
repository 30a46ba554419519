# Each part of a target is evaluated once, from left to right, before the value.
$log = []
def note(value) = value.tap { $log << value }

list = [1, 2, 3]
note(list)[note(0)] += note(10)
p $log.drop(1), list
#=> [0, 10]
#=> [11, 2, 3]

a, (b, *c), d = 1, [2, 3, 4], 5
p [a, b, c, d] #=> [1, 2, [3, 4], 5]
*head, last = 1
p [head, last] #=> [[], 1]
first, *middle, x, y = 1, 2
p [first, middle, x, y] #=> [1, [], 2, nil]
list[0], list[1] = list[1], list[0]
p list #=> [2, 11, 3]
p((a, b = 7, 8, 9)) #=> [7, 8, 9]

index = 0
list[index] += (index = 2)
p list #=> [4, 11, 3]

Box = Struct.new(:item)
box = Box.new
p(box.item = 4) #=> 4
box.item ||= 5
box.item &&= box.item * 2
p box.item #=> 8
missing = nil
p(missing&.item += raise("not evaluated")) #=> nil

keys = [1, 1]
list[*keys] += [0]
p list #=> [4, 11, 0, 3]
LIMIT ||= 3
Object::LIMIT ||= 4
p LIMIT #=> 3
p((Object.new.freeze.instance_eval { @a = 1 } rescue $!.class)) #=> FrozenError
