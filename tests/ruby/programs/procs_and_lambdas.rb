# Procs are lax about arguments and lambdas are strict; [] calls a proc but []= does not exist.
lockers = { north: "boots", south: "rope" }
peek = Proc.new { |side = :north| lockers[side] }

p peek.call, peek[:south], peek.(:west), peek.yield(:south, :extra)

begin
  peek[:west] = "lamp"
rescue NoMethodError => e
  puts "#{e.class}: #{e.message}"
end

loose = proc { |a, b| [a, b] }
strict = ->(a, b) { [a, b] }
p loose.call(1), loose.call([1, 2]), loose.call(1, 2, 3)
p [loose.lambda?, strict.lambda?, loose.arity, strict.arity, peek.arity]

begin
  strict.call([1, 2])
rescue ArgumentError => e
  puts "#{e.class}: #{e.message}"
end

def unlock(code, opened, refused)
  code == 4711 ? opened.call : refused.call(code)
end

opened = -> { "click" }
refused = ->(code) { raise "code #{code} refused" }
puts unlock(4711, opened, refused)
puts((unlock(1, opened, refused) rescue "#{$!.class}: #{$!.message}"))

def pick(handler = nil, &block)
  (handler || block || -> { :nothing }).call
end
p pick(-> { :argument }) { :block }
p pick { :block }
p pick

#=> "boots"
#=> "rope"
#=> nil
#=> "rope"
#=> NoMethodError: undefined method '[]=' for an instance of Proc
#=> [1, nil]
#=> [1, 2]
#=> [1, 2]
#=> [false, true, 2, 2, 0]
#=> ArgumentError: wrong number of arguments (given 1, expected 2)
#=> click
#=> RuntimeError: code 1 refused
#=> :argument
#=> :block
#=> :nothing
