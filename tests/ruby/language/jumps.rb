# `return`, `break`, `next`, `redo` and `retry`, and the `ensure` clauses that they pass.
def guarded(n)
  return :negative if n < 0
  return :zero unless n > 0

  :positive
ensure
  $passed = n
end
p [guarded(-1), guarded(0), guarded(1), $passed] #=> [:negative, :zero, :positive, 1]

def early
  begin
    return :body
  rescue
    :rescued
  else
    return :else
  end
end
p early #=> :body

def first_even(list)
  list.each { |n| return n if n.even? }
  nil
end
p first_even([1, 4, 6]) #=> 4
p([1, 2, 3].each { |n| break n * 10 if n == 2 }) #=> 20
p([1, 2, 3].map { |n| next 0 if n == 2; n }) #=> [1, 0, 3]

seen = []
n = 0
result = while n < 9
  n += 1
  next if n.odd?
  break :stopped if n > 5

  seen << n
end
p seen, result
#=> [2, 4]
#=> :stopped

tries = 0
[1].each { redo if (tries += 1) < 3 }
begin
  raise "again" if (tries += 1) < 6
rescue
  retry
end
p tries #=> 6

def orphan = proc { return 1 }
p((orphan.call rescue [$!, $!.reason, $!.exit_value])) #=> [#<LocalJumpError: unexpected return>, :return, 1]
def keep(&block) = block
p((keep { break 1 }.call rescue $!)) #=> #<LocalJumpError: break from proc-closure>
p(-> { [1].each { return :inner }; :outer }.call) #=> :inner
p(catch(:done) { loop { throw :done, 5 } }) #=> 5
p((throw :nobody rescue $!)) #=> #<UncaughtThrowError: uncaught throw :nobody>
