# WeakRef: stands in for an object without keeping it alive.
require "delegate"

class WeakRef < Delegator
  VERSION = "0.1.3"

  class RefError < StandardError
  end

  def initialize(target)
    @__target = ::ObjectSpace::WeakMap.new
    @__target[:target] = target
  end

  def __getobj__
    target = @__target[:target]
    return target if weakref_alive?

    ::Kernel.raise RefError, "Invalid Reference - probably recycled"
  end

  # A reference keeps the target that it was made with.
  def __setobj__(_target) = nil

  def weakref_alive? = @__target.key?(:target) || nil
end
