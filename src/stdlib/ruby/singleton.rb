# Singleton: a class that includes it has one instance, made when `instance` is first called.
module Singleton
  VERSION = "0.3.0"

  # A subclass has variables of its own, and so an instance of its own. A clone of the class starts
  # with the original's variables, which is why the instance is kept with a note of its maker.
  module SingletonClassMethods
    def instance
      __own_instance || Singleton.__send__(:lock_for, self).synchronize do
        __own_instance || __make_instance
      end
    end

    def _load(_data) = instance

    private

    # Test suites set this variable, by name, to reset or replace the instance.
    def __own_instance
      @singleton__instance__ if @singleton__maker__.nil? || equal?(@singleton__maker__)
    end

    def __make_instance
      @singleton__instance__ = new
      @singleton__maker__ = self
      @singleton__instance__
    end
  end

  @locks = ObjectSpace::WeakKeyMap.new
  @locks_lock = Thread::Mutex.new

  class << self
    # Makes a class forget its instance.
    def __init__(type)
      type.instance_variable_set(:@singleton__instance__, nil)
      type
    end

    undef_method :extend_object

    private

    def append_features(type)
      unless type.is_a?(Class)
        raise TypeError, "Inclusion of the OO-Singleton module in module #{type}"
      end

      super
      type.extend(SingletonClassMethods).private_class_method(:new, :allocate)
    end

    # Each class has its own, so that a slow `initialize` holds up no other class.
    def lock_for(type)
      @locks_lock.synchronize { @locks[type] ||= Thread::Mutex.new }
    end
  end

  def clone
    raise TypeError, "can't clone instance of singleton #{self.class}"
  end

  def dup
    raise TypeError, "can't dup instance of singleton #{self.class}"
  end

  def _dump(_depth = -1) = ""
end
