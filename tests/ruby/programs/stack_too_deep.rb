# Endless recursion raises SystemStackError, which a bare rescue misses and the program survives.
class Mirror
  def reflect = "a face"
end

mirror = Mirror.new
def mirror.reflect
  self.reflect
end

begin
  begin
    mirror.reflect
  rescue => e
    puts "not reached"
  ensure
    puts "ensure ran"
  end
rescue SystemStackError => e
  puts "#{e.class}: #{e.message}"
  puts e.backtrace.first(2)
  p e.backtrace.size > 500
end
p SystemStackError.ancestors.take(2)

def descend(level, floor)
  raise "gave up at level #{level}" if caller_locations.length - floor > 25

  descend(level + 1, floor)
end

begin
  descend(1, caller_locations(0).length)
rescue RuntimeError => e
  puts e.message
end

def steps(n) = n.zero? ? 0 : 1 + steps(n - 1)
p steps(2000), Mirror.new.reflect

#=> ensure ran
#=> SystemStackError: stack level too deep
#=> stack_too_deep.rb:8:in 'reflect'
#=> stack_too_deep.rb:8:in 'reflect'
#=> true
#=> [SystemStackError, Exception]
#=> gave up at level 27
#=> 2000
#=> "a face"
