# The `coerce` protocol, as Rational and Complex use it for operands they do not know.
class Numeric
  private

  def __coerced(operator, other)
    left, right = __coerce_with(other) do
      special = [NilClass, TrueClass, FalseClass, Symbol, Float].any? { |type| type === other }
      shown = special ? other.inspect : other.class
      raise TypeError, "#{shown} can't be coerced into #{self.class}"
    end
    left.__send__(operator, right)
  end

  # Yields when the operand has no `coerce`.
  def __coerce_with(other)
    return yield unless Kernel === other && other.respond_to?(:coerce, true)

    pair = other.__send__(:coerce, self)
    return yield if pair.nil?
    raise TypeError, "coerce must return [x, y]" unless Array === pair && pair.size == 2

    pair
  end
end
