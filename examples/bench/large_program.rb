# Small loops hide what dispatch costs in large code. This writes a program of 6,000 lines, 400 methods
# that all differ, and runs the whole of it over and over.
size = Integer(ARGV[0] || 4000)

seed = 11
pick = ->(choices) { choices[(seed = (seed * 48_271) % 2_147_483_647) % choices.size] }
term = -> { pick.(%W[a b c @total @steps limit @items.size @table[:#{pick.(%w[x y z])}] 3 17]) }
sum = -> { "(#{term.()} #{pick.(%w[+ - * ^ &])} #{term.()}) % #{pick.([97, 101, 251, 1009])}" }
test = -> { "#{term.()} #{pick.(%w[< > <= >= == !=])} #{sum.()}" }
statement = lambda do
  pick.([
    "b = #{sum.()}",
    "c += #{sum.()} unless #{test.()}",
    "@total = clamp(#{sum.()} + c)",
    "a = #{test.()} ? #{term.()} : @items[#{sum.()} % 4]",
    "@table[:#{pick.(%w[x y z])}] = #{sum.()} if #{test.()} && #{test.()}",
    "@items[b % 4] = #{sum.()}",
    "@items.each { |item| c += 1 if item > #{term.()} }",
  ])
end

methods = Array.new(400) do |n|
  <<~RUBY
    def step#{n}(a, b)
      c = (a + b) % 13
      #{Array.new(4) { statement.() }.join("\n  ")}
      if #{test.()}
        #{Array.new(2) { statement.() }.join("\n    ")}
      else
        #{statement.()}
      end
      @steps = (@steps + 1) % 50
      clamp(a + b + c)
    end
  RUBY
end

eval <<~RUBY
  class Machine
    attr_reader :limit

    def initialize
      @total, @steps, @limit = 0, 0, 40
      @items = [1, 2, 3, 4]
      @table = { x: 1, y: 2, z: 3 }
    end

    def clamp(value) = value % 1000

    #{methods.join}

    def run(value)
      #{Array.new(400) { |n| "value = step#{n}(value, #{n})" }.join("\n")}
    end
  end
RUBY

machine = Machine.new
puts((0...size).sum { |round| machine.run(round % 100) })
