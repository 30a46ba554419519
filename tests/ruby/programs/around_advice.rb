# Stacked wrappers reach the original method through a lambda and forward arguments and blocks.
class Wrapper
  @@serial = 0

  def self.attach(klass, name, position = :around, &advice)
    saved = :"__#{name}_#{@@serial += 1}"
    klass.send(:alias_method, saved, name)
    klass.send(:define_method, name) do |*args, &block|
      inner = lambda { send(saved, *args, &block) }
      case position
      when :first then yield(args); inner.call
      when :last then inner.call.tap { |value| yield value }
      else advice.call(inner)
      end
    end
    saved
  end
end

class Kettle
  def boil(litres)
    puts "boiling #{litres} l"
    block_given? ? yield(litres) : litres * 90
  end
end

p Wrapper.attach(Kettle, :boil) { |inner|
  puts "lid down"
  seconds = inner.yield
  puts "lid up"
  seconds + 1
}
p Wrapper.attach(Kettle, :boil, :first) { |args| puts "filling #{args.inspect}" }
p Wrapper.attach(Kettle, :boil, :last) { |seconds| puts "took #{seconds} s" }

p Kettle.new.boil(2)
p(Kettle.new.boil(1) { |litres| litres * 1000 })
p Wrapper.class_variable_get(:@@serial)

#=> :__boil_1
#=> :__boil_2
#=> :__boil_3
#=> filling [2]
#=> lid down
#=> boiling 2 l
#=> lid up
#=> took 181 s
#=> 181
#=> filling [1]
#=> lid down
#=> boiling 1 l
#=> lid up
#=> took 1001 s
#=> 1001
#=> 3
