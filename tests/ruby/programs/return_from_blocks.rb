# return in a block leaves the method that wrote the block, running ensure on the way.
def with_gate
  puts "gate open"
  finished = false
  yield
  finished = true
  puts "all through"
ensure
  puts "gate shut (finished: #{finished}, error: #{$!.inspect})"
end

def first_lame(sheep)
  with_gate do
    sheep.each { |tag, lame| return tag if lame }
  end
  :none
end

p first_lame(a1: false, b2: true)
p first_lame(a1: false)
p(with_gate { break :bolted })
with_gate { next }

begin
  with_gate { raise IOError, "hinge stuck" }
rescue IOError => e
  puts e.message
end

def count_with_lambda
  counter = -> { return 7 }
  counter.call + 1
end
p count_with_lambda

def leftover = proc { return :late }

begin
  leftover.call
rescue LocalJumpError => e
  puts "#{e.class}: #{e.message} #{e.reason.inspect} #{e.exit_value.inspect}"
end

begin
  with_gate
rescue LocalJumpError => e
  puts "#{e.class}: #{e.message}"
end

#=> gate open
#=> gate shut (finished: false, error: nil)
#=> :b2
#=> gate open
#=> all through
#=> gate shut (finished: true, error: nil)
#=> :none
#=> gate open
#=> gate shut (finished: false, error: nil)
#=> :bolted
#=> gate open
#=> all through
#=> gate shut (finished: true, error: nil)
#=> gate open
#=> gate shut (finished: false, error: #<IOError: hinge stuck>)
#=> hinge stuck
#=> 8
#=> LocalJumpError: unexpected return :return :late
#=> gate open
#=> gate shut (finished: false, error: #<LocalJumpError: no block given (yield)>)
#=> LocalJumpError: no block given (yield)
