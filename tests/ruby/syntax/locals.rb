# Whether a name is a local decides what the operator after it means.
def size(*args) = args

p(size -1) #=> [-1]
p(size [1]) #=> [[1]]
p(size %w[a]) #=> [["a"]]
[6].each { |size| p size -1, size /2, size [1] } #=> 5
#=> 3
#=> 1
p(size -2) #=> [-2]

first, (_, size) = 1, [2, 9]
p size -first #=> 8

if /(?<digits>\d+)/ =~ "a12"
  p digits [0] #=> "1"
end

if { count: 8 } in { count: }
  p count /2 #=> 4
end

p((defined?(late) if (late = rand))) #=> nil
p defined?(late) #=> "local-variable"
