# Forwardable and SingleForwardable: methods that pass their call on to another object.
module Forwardable
  VERSION = FORWARDABLE_VERSION = "1.3.3"

  class << self
    attr_accessor :debug
  end

  # One forwarding method. It is written as source, since the accessor may be any expression.
  class Forwarder
    RESPOND_TO = Kernel.instance_method(:respond_to?)

    # The methods that no object should lose to a list of names.
    def self.each_safe(names)
      names.each { |name| yield name unless %w[__send__ __id__].include?(name.to_s) }
    end

    # Calls a method that is not public. One that is missing raises as any call would.
    def self.call_hidden(target, name, ...)
      if RESPOND_TO.bind_call(target, name, true)
        type = Kernel.instance_method(:class).bind_call(target)
        warn "forwarding to private method #{type}##{name}", uplevel: 2
      end
      target.__send__(name, ...)
    end

    def initialize(owner, accessor, target)
      @owner = owner
      @accessor = accessor.to_s
      @target = target.to_sym
    end

    # The method counts as defined where the program asked for it.
    def define(name)
      place = caller_locations(1, 8).find { |location| location.path != __FILE__ }
      source = "def #{name}(...); target = #{receiver}; #{call}; end"
      @owner.module_eval(source, place&.path || "(forwardable)", place&.lineno || 1)
    end

    private

    def receiver
      is_method = @owner.method_defined?(@accessor) || @owner.private_method_defined?(@accessor)
      is_method ? "self.#{@accessor}" : "(#{@accessor})"
    end

    # Setters and operators cannot be written with `(...)`.
    def call
      name = @target.inspect
      return "target.__send__(#{name}, ...)" unless @target.match?(/\A[A-Za-z_]\w*[?!]?\z/)

      "defined?(target.#{@target}) ? target.#{@target}(...) : " \
        "::Forwardable::Forwarder.call_hidden(target, #{name}, ...)"
    end
  end

  def def_instance_delegator(accessor, method, name = method)
    Forwarder.new(Module === self ? self : singleton_class, accessor, method).define(name)
  end

  def def_instance_delegators(accessor, *methods)
    Forwarder.each_safe(methods) { |name| def_instance_delegator(accessor, name) }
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
    Forwardable::Forwarder.new(singleton_class, accessor, method).define(name)
  end

  def def_single_delegators(accessor, *methods)
    Forwardable::Forwarder.each_safe(methods) { |name| def_single_delegator(accessor, name) }
  end

  def single_delegate(accessors)
    accessors.each { |methods, accessor| def_single_delegators(accessor, *methods) }
  end

  alias def_delegator def_single_delegator
  alias def_delegators def_single_delegators
  alias delegate single_delegate
end
