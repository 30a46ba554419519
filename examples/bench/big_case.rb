# A stack machine and a classifier: `case` over symbols, strings, ranges and classes.
size = Integer(ARGV[0] || 200_000)

def execute(program, stack)
  program.each do |operation|
    case operation
    when :one then stack << 1
    when :two then stack << 2
    when :ten then stack << 10
    when :add then stack << stack.pop + stack.pop
    when :multiply then stack << stack.pop * stack.pop
    when :negate then stack << -stack.pop
    when :copy then stack << stack.last
    when :drop then stack.pop
    when :swap then stack[-1], stack[-2] = stack[-2], stack[-1]
    when :halve then stack << stack.pop / 2
    when :clip then stack << stack.pop % 1000
    else raise ArgumentError, "unknown operation"
    end
  end
  stack.pop
end

def classify(value)
  case value
  when "if", "unless", "while", "until" then 1
  when "def", "class", "module", "end" then 2
  when nil, true, false then 3
  when 0..9 then 4
  when 10..99 then 5
  when Float then 6
  when Symbol, String then 7
  else 8
  end
end

program = %i[copy ten multiply two add swap one add negate multiply halve copy drop clip]
samples = ["until", "end", nil, 7, 42, 2.5, :a, "word", [], 100]
puts((0...size).sum { |n| execute(program, [n]) + samples.sum { |sample| classify(sample) } })
