# Forwardable and SingleForwardable: methods that pass their call on to another object.
module Forwardable
  VERSION = FORWARDABLE_VERSION = "1.3.3"

  class << self
    attr_accessor :debug

    # Defines `name` in `owner` as a call of `target` on `accessor`, which is a method's name or any expression.
    def define_forwarder(owner, accessor, target, name)
      accessor = accessor.to_s
      is_method = owner.method_defined?(accessor) || owner.private_method_defined?(accessor)
      receiver = is_method ? "self.#{accessor}" : "(#{accessor})"
      # Setters, operators and private methods are reached through `__send__`.
      plain = target.match?(/\A[A-Za-z_]\w*[?!]?\z/)
      call = "__send__(#{target.to_sym.inspect}, ...)"
      body = "__target = #{receiver}; "
      body += "return __target.#{target}(...) if defined?(__target.#{target}); " if plain
      owner.module_eval("def #{name}(...); #{body}__target.#{call}; end", __FILE__, __LINE__)
    end
  end

  def def_instance_delegator(accessor, method, name = method)
    Forwardable.define_forwarder(Module === self ? self : singleton_class, accessor, method, name)
  end

  def def_instance_delegators(accessor, *methods)
    methods.each { |name| def_instance_delegator(accessor, name) unless name.match?(/\A__(send|id)__\z/) }
  end

  def instance_delegate(accessors)
    accessors.each { |methods, accessor| def_instance_delegators(accessor, *methods) }
  end

  alias def_delegator def_instance_delegator
  alias def_delegators def_instance_delegators
  alias delegate instance_delegate
end

module SingleForwardable
  def def_single_delegator(accessor, method, name = method)
    Forwardable.define_forwarder(singleton_class, accessor, method, name)
  end

  def def_single_delegators(accessor, *methods)
    methods.each { |name| def_single_delegator(accessor, name) unless name.match?(/\A__(send|id)__\z/) }
  end

  def single_delegate(accessors)
    accessors.each { |methods, accessor| def_single_delegators(accessor, *methods) }
  end

  alias def_delegator def_single_delegator
  alias def_delegators def_single_delegators
  alias delegate single_delegate
end
