# Delegator, SimpleDelegator and DelegateClass: objects that stand in for another.
class Delegator < BasicObject
  VERSION = "0.4.0"

  # The wrapper answers for itself about identity and reflection. Printing, ordering, matching and
  # hashing belong to the target, so they are left out and reach `method_missing`.
  reflection = ::Kernel.public_instance_methods - %i[to_s inspect =~ !~ === <=> hash]
  hooks = %i[initialize_copy initialize_dup initialize_clone respond_to_missing?]
  # These look at the frame that calls them, and from `method_missing` would see the wrong one.
  # Being private, they leave a call from outside to the target.
  frame_readers = %i[
    block_given? iterator? __method__ __callee__ __dir__ binding local_variables require_relative
  ]
  own_methods = ::Module.new do
    (reflection + hooks + frame_readers).each do |name|
      define_method(name, ::Kernel.instance_method(name))
    end
    private(*frame_readers)
  end
  include own_methods

  # Asks any object, a BasicObject too, what it answers to.
  module Target
    RESPOND_TO = ::Kernel.instance_method(:respond_to?)

    def self.answers?(target, name, privately = false)
      if ::Object === target || RESPOND_TO.bind_call(target, :respond_to?)
        target.respond_to?(name, privately)
      else
        RESPOND_TO.bind_call(target, name, privately)
      end
    end
  end
  private_constant :Target

  class << self
    # BasicObject hides the top-level constants from the bodies of subclasses.
    def const_missing(name) = ::Object.const_get(name)

    def public_api = Delegator.public_instance_methods
  end

  def initialize(target)
    __setobj__(target)
  end

  def __getobj__
    ::Kernel.raise ::NotImplementedError, "need to define '__getobj__'"
  end

  def __setobj__(_target)
    ::Kernel.raise ::NotImplementedError, "need to define '__setobj__'"
  end

  # The target comes first, and then Kernel's functions, which a subclass calls as any class does.
  def method_missing(name, *args, &block)
    target = __getobj__ { self }
    if !equal?(target) && Target.answers?(target, name)
      target.__send__(name, *args, &block)
    elsif ::Kernel.private_method_defined?(name) || ::Kernel.method_defined?(name)
      ::Kernel.instance_method(name).bind_call(self, *args, &block)
    else
      super
    end
  end
  ruby2_keywords :method_missing

  def methods(all = true) = __getobj__.methods(all) | super
  def public_methods(all = true) = __getobj__.public_methods(all) | super
  def protected_methods(all = true) = __getobj__.protected_methods(all) | super

  def ==(other) = equal?(other) || __getobj__ == other
  def !=(other) = !equal?(other) && __getobj__ != other
  def eql?(other) = equal?(other) || other.eql?(__getobj__)
  def !() = !__getobj__

  def freeze
    __getobj__.freeze
    super
  end

  # The layout is Ruby's, so that dumps can be exchanged with it.
  def marshal_dump
    names = instance_variables.grep_v(/\A@delegate_/)
    [:__v2__, names, names.map { |name| instance_variable_get(name) }, __getobj__]
  end

  def marshal_load(data)
    return __setobj__(data) unless ::Array === data && data[0] == :__v2__

    _, names, values, target = data
    names.zip(values) { |name, value| instance_variable_set(name, value) }
    __setobj__(target)
  end

  private

  def initialize_dup(original)
    __setobj__(original.__getobj__.dup)
  end

  def initialize_clone(original, freeze: nil)
    __setobj__(original.__getobj__.clone(freeze: freeze))
  end

  def respond_to_missing?(name, include_private)
    target = __getobj__ { return false }
    return true if Target.answers?(target, name)

    if include_private && Target.answers?(target, name, true)
      ::Kernel.warn("delegator does not forward private method ##{name}", uplevel: 3)
    end
    false
  end
end

class SimpleDelegator < Delegator
  def __getobj__
    return @delegate_sd_obj if defined?(@delegate_sd_obj)
    return yield if block_given?

    ::Kernel.raise ::ArgumentError, "not delegated"
  end

  def __setobj__(target)
    ::Kernel.raise ::ArgumentError, "cannot delegate to self" if equal?(target)

    @delegate_sd_obj = target
  end
end

# A class whose instances pass every method of `model` on to the object that they were made with.
def DelegateClass(model, &body)
  kept = Delegator.public_api + %i[to_s inspect =~ !~ ===]
  wrapper = Class.new(Delegator) do
    def __getobj__
      return @delegate_dc_obj if defined?(@delegate_dc_obj)
      return yield if block_given?

      ::Kernel.raise ::ArgumentError, "not delegated"
    end

    def __setobj__(target)
      ::Kernel.raise ::ArgumentError, "cannot delegate to self" if equal?(target)

      @delegate_dc_obj = target
    end

    (model.instance_methods - kept).each do |name|
      define_method(name) { |*args, &block| __getobj__.__send__(name, *args, &block) }
      ruby2_keywords name
      protected name if model.protected_method_defined?(name)
    end
  end

  # Reflection also finds what the model gains later, which `method_missing` serves.
  %i[instance_methods public_instance_methods protected_instance_methods].each do |query|
    wrapper.define_singleton_method(query) { |all = true| super(all) | model.__send__(query) }
  end
  lookups = { instance_method: :method_defined?, public_instance_method: :public_method_defined? }
  lookups.each do |query, test|
    wrapper.define_singleton_method(query) do |name|
      is_models = !__send__(test, name) && model.__send__(test, name)
      is_models ? model.__send__(query, name) : super(name)
    end
  end
  wrapper.class_eval(&body) if body
  wrapper
end
