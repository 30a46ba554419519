# case calls === on each when value, never on the subject.
class Colour
  attr_reader :name

  def initialize(name) = @name = name

  def ===(other)
    puts "  #{name} compared with #{other.inspect}"
    name == other.to_s
  end
end

amber = Colour.new("amber")

puts "as the subject:"
p(case amber
  when "amber", :amber then :matched
  else :missed
  end)

puts "as the pattern:"
p(case :amber
  when Colour.new("red"), amber, Colour.new("green") then :matched
  end)

STOP_WORDS = %w[halt wait].freeze

def classify(signal)
  case signal
  when nil then "dark"
  when *STOP_WORDS then "stop word"
  when /\Aflash(\d)/ then "flashing #{$1} times"
  when 1..3 then "lane number"
  when Numeric then "other number"
  when ->(s) { s.respond_to?(:each) } then "sequence"
  else
  end
end

[nil, "wait", "flash3", 2.5, 9, [1], :go].each { |s| puts "#{s.inspect}: #{classify(s).inspect}" }
p %w[red amber].grep(amber)

#=> as the subject:
#=> :missed
#=> as the pattern:
#=>   red compared with :amber
#=>   amber compared with :amber
#=> :matched
#=> nil: "dark"
#=> "wait": "stop word"
#=> "flash3": "flashing 3 times"
#=> 2.5: "lane number"
#=> 9: "other number"
#=> [1]: "sequence"
#=> :go: nil
#=>   amber compared with "red"
#=>   amber compared with "amber"
#=> ["amber"]
