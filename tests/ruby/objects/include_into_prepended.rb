# Including a module into a prepended one does not add it again to a class that has it.
module Audit; def steps = [:audit] + super; end
module Wrap; def steps = [:wrap] + super; end
class Base; def steps = [:base]; end
class Job < Base
  include Audit
  prepend Wrap
  def steps = [:job] + super
end
class Chore < Base
  prepend Wrap
end
Wrap.include(Audit)
p Job.new.steps #=> [:wrap, :job, :audit, :base]
p Chore.new.steps #=> [:wrap, :audit, :base]
