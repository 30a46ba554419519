# Lines, branches and methods are counted as Ruby 3.4 counts them.
require "coverage"
require "tmpdir"

def measured(code, *modes)
  Dir.mktmpdir do |folder|
    path = File.join(folder, "measured.rb")
    File.write(path, code)
    Coverage.start(*modes)
    load path
    block_given? ? yield(path) : Coverage.result.fetch(path)
  end
end

def arms(code)
  measured(code, {branches: true})[:branches].map do |(kind, *), arms|
    [kind, *arms.map { |(arm, *), hits| [arm, hits] }]
  end
end

p measured(<<~RUBY) #=> [1, 3, 2, nil, nil, 1, nil, nil, 1, nil, 3, nil]
  def sign(n)
    return 0 if n.zero?
    n <=> 0
  end
  list =
    [sign(0), sign(1), sign(-1)]
  # A block's line is counted on each call.
  if false then list.clear end
  list.each do |item|
    :unused
    item
  end
RUBY

# A class body that never runs still has lines.
p measured("if ARGV.any?\n  class Never\n    attr_reader :a\n  end\nend\n") #=> [1, 0, 0, nil, nil]

p arms("[1, nil, 2].each { _1&.succ }") #=> [[:"&.", [:then, 2], [:else, 1]]]
p arms("n = 0; n += 1 until n == 3") #=> [[:until, [:body, 3]]]
p arms("[1, 1, 3].each { case _1 when 1; when 2; end }") #=> [[:case, [:when, 2], [:when, 0], [:else, 1]]]
p arms("begin; case 1; in 2; end; rescue NoMatchingPatternError; end") #=> [[:case, [:in, 0], [:else, 1]]]
p measured("rand unless ARGV.any?\n", {branches: true})[:branches]
#=> {[:unless, 0, 1, 0, 1, 21] => {[:else, 1, 1, 0, 1, 21] => 0, [:then, 2, 1, 0, 1, 4] => 1}}

methods = measured(<<~RUBY, {methods: true})[:methods]
  class Gauge
    %i[low high].each { |name| define_method(name) { name } }
    def idle; end
    alias rest idle
  end
  Gauge.new.then { [_1.low, _1.low, _1.rest] }
RUBY
p methods.map { |(owner, name, line), calls| [name, owner, line, calls] }.sort
#=> [[:high, Gauge, 2, 0], [:idle, Gauge, 3, 1], [:low, Gauge, 2, 2]]

measured("def later\n  rand\nend\n", {oneshot_lines: true}) do |path|
  p Coverage.result(stop: false, clear: true)[path] #=> {oneshot_lines: [1]}
  Coverage.suspend
  later
  p Coverage.peek_result[path] #=> {oneshot_lines: []}
  Coverage.resume
  2.times { later }
  p Coverage.result[path] #=> {oneshot_lines: [2]}
  p Coverage.line_stub(path) #=> [0, 0, nil]
end

begin
  Coverage.result
rescue RuntimeError => error
  puts error.message #=> coverage measurement is not enabled
end
