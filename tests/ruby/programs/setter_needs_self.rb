# A bare assignment makes a local and hides the reader; self.name = calls the writer.
class Thermostat
  attr_accessor :target, :history

  def initialize(target)
    @target = target
    @history = []
  end

  def forgetful_boost
    target = 25
    [target, self.target]
  end

  def hidden_by_dead_branch
    target = 5 if history.size > 100
    target
  end

  def apply(command)
    case command
    when :up then self.target += 1
    when :note then history << target
    when :undo then history.pop
    when :wipe then self.history = []
    end
  end

  def limit=(value)
    @limit = value.clamp(10, 30)
    :ignored
  end
end

dial = Thermostat.new(19)
p dial.forgetful_boost
p dial.hidden_by_dead_branch
%i[note up note up note undo wipe other].each do |command|
  puts "#{command}: #{dial.apply(command).inspect}"
end
p(dial.limit = 80)
p dial.send(:limit=, 80)
p dial.instance_variables, dial.instance_variable_get(:@limit)

#=> [25, 19]
#=> nil
#=> note: [19]
#=> up: 20
#=> note: [19, 20]
#=> up: 21
#=> note: [19, 20, 21]
#=> undo: 21
#=> wipe: []
#=> other: nil
#=> 80
#=> :ignored
#=> [:@target, :@history, :@limit]
#=> 30
