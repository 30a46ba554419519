# In a delegator's methods, the functions that look at their caller see that method.
require "delegate"

class Decorated < SimpleDelegator
  def given = block_given?
  def own_name = [__method__, __callee__]
  alias other_name own_name
  def folder = __dir__
end

class Listed < DelegateClass(Array)
  def given = block_given?
end

p [Decorated.new([]).given {}, Decorated.new([]).given, Listed.new([]).given {}]
#=> [true, false, true]
p Decorated.new([]).other_name #=> [:own_name, :other_name]
p Decorated.new([]).folder == __dir__ #=> true
p SimpleDelegator.new(Struct.new(:binding).new(:targets)).binding #=> :targets

error = RuntimeError.new("same")
p [error == SimpleDelegator.new(error), error == "same"] #=> [true, false]
