# Date and DateTime, which are written in Rust.
require "date/native"

class Date
  # The version that comes with Ruby 3.4, whose interface and messages this follows.
  VERSION = "3.4.1"

  def infinite? = false

  class << DateTime
    undef_method :today
  end

  # A number beyond every other, which old Marshal data holds as the day of a calendar reform.
  # That data fixes the name `@d` for the sign. With a sign of 0 it is not a number.
  class Infinity < Numeric
    def initialize(sign = 1)
      @d = sign <=> 0
    end

    def zero? = false
    def finite? = false
    def nan? = d == 0
    def infinite? = nan? ? nil : d
    def to_f = nan? ? 0 : d * Float::INFINITY

    def abs = self.class.new
    def +@ = self.class.new(d)
    def -@ = self.class.new(-d)

    def <=>(other)
      if other.is_a?(Infinity) || (other.is_a?(Float) && other.infinite?)
        d <=> other.infinite?.to_i
      elsif other.is_a?(Numeric)
        d
      elsif other.respond_to?(:coerce)
        other.coerce(self).inject(:<=>)
      end
    end

    def coerce(other)
      return [other.d, d] if other.is_a?(Infinity)

      other.is_a?(Numeric) ? [-d, d] : super
    end

    protected

    attr_reader :d
  end
end
