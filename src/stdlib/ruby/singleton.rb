# Singleton: a class with exactly one instance, made on first use.
module Singleton
  VERSION = "0.3.0"

  module SingletonClassMethods
    def instance
      @__singleton_instance || @__singleton_lock.synchronize { @__singleton_instance ||= new }
    end

    def _load(_text) = instance
    def clone = Singleton.__init__(super)

    private

    def inherited(subclass)
      super
      Singleton.__init__(subclass)
    end
  end

  class << self
    # Forgets the instance of `type`. Test suites call this by name.
    def __init__(type)
      type.instance_variable_set(:@__singleton_instance, nil)
      type.instance_variable_set(:@__singleton_lock, Thread::Mutex.new)
      type
    end

    undef_method :extend_object

    private

    def append_features(type)
      raise TypeError, "Inclusion of the OO-Singleton module in module #{type}" unless type.is_a?(Class)
      super
      type.extend(SingletonClassMethods).private_class_method(:new, :allocate)
      __init__(type)
    end
  end

  def clone = raise(TypeError, "can't clone instance of singleton #{self.class}")
  def dup = raise(TypeError, "can't dup instance of singleton #{self.class}")
  def _dump(_depth = -1) = ""
end
