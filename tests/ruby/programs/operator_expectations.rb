# A method added to Kernel returns an object whose operators act as checks inside nested groups.
class Verdict
  def initialize(actual) = @actual = actual

  %i[== < =~].each do |operator|
    define_method(operator) do |expected|
      word = @actual.send(operator, expected) ? "holds" : "FAILS"
      puts "    #{@actual.inspect} #{operator} #{expected.inspect} #{word}"
    end
  end
end

module Kernel
  def ought = Verdict.new(self)
end

class Topic
  def self.topic(title, &body)
    puts title
    Class.new(self).class_eval(&body)
  end

  def self.given(name, &maker)
    define_method(name) { (@memo ||= {})[name] ||= instance_eval(&maker) }
  end

  def self.claim(title, &body)
    puts "  #{title}"
    new.instance_eval(&body)
  end
end

Topic.topic "a shelf" do
  given(:jars) { %w[jam] }
  claim("keeps additions") { jars << "honey"; jars.size.ought == 2 }
  claim("starts afresh") { jars.size.ought.send(:==, 2) }

  topic "a restocked shelf" do
    given(:restocked) { jars + %w[pickle] }
    claim "builds on the outer value" do
      restocked.last.ought =~ /^pick/
      restocked.size.ought < 3
    end
  end
end

#=> a shelf
#=>   keeps additions
#=>     2 == 2 holds
#=>   starts afresh
#=>     1 == 2 FAILS
#=> a restocked shelf
#=>   builds on the outer value
#=>     "pickle" =~ /^pick/ holds
#=>     2 < 3 holds
