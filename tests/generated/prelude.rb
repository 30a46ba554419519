# What every generated program starts with. It checks itself, so it needs no expected output.
require "timeout"

Thread.report_on_exception = false
Thread.current[:is_root] = true

KEPT = []
FIBERS = []
ENUMERATORS = []
FAULTS = []
$fuel = 400
$unfinished = 0

# A collection whose `each` hands its block to some code.
class Source
  include Enumerable

  def initialize(&body)
    @body = body
  end

  def each(&block) = @body.call(block)
end

def relay(value) = yield(value)

# Every call that could recur burns fuel, so that each program ends.
def fuel? = ($fuel -= 1) > 0

def pick(list, index) = list.empty? ? nil : list[index % list.size]

# Overwrites the stack that dead frames stood on.
def churn(depth) = depth.zero? ? 0 : [depth.to_s, churn(depth - 1)].size

def check(text, number)
  FAULTS << "a local has changed: #{text.inspect}" unless text == "local #{number}"
end

def attempt
  yield
rescue StandardError, Timeout::ExitException => error
  FAULTS << "#{error.class}: #{error.message}" if error.is_a?(NameError) && error.receiver.equal?(self)
end

# Only a dropped fiber may skip an `ensure`.
def guarded
  step = Thread.current[:is_root] ? 1 : 0
  begin
    $unfinished += step
    yield
  ensure
    $unfinished -= step
  end
end

def thread(&body)
  Thread.new do
    Thread.current[:is_root] = true
    guarded(&body)
  end
end

def fiber(&) = Fiber.new(&).tap { FIBERS << _1 }

def other_thread(index) = pick(Thread.list - [Thread.main], index)

# A Timeout in a suspended fiber can strike at any time, so only the scenes let errors in.
def scene(&)
  attempt { Thread.handle_interrupt(Object => :immediate, &) }
end

def play
  Thread.handle_interrupt(Object => :never) do
    yield
    Thread.pass until Thread.list.size == 1
    scene { nil } while Thread.pending_interrupt?
  end
  [KEPT, FIBERS, ENUMERATORS].each(&:clear)
  GC.start
  FAULTS << "#{$unfinished} ensure clauses did not run" unless $unfinished.zero?
  puts FAULTS.empty? ? "sound" : FAULTS
end
