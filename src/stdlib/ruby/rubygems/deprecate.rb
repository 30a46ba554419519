# Makes a method warn that it is going away.
module Gem
  module Deprecate
    class << self
      attr_writer :skip

      def skip = @skip || false
    end

    def skip_during
      before = Deprecate.skip
      Deprecate.skip = true
      yield
    ensure
      Deprecate.skip = before
    end

    def deprecate(name, replacement, year, month)
      original = :"_deprecated_#{name}"
      advice = replacement == :none ? " with no replacement" : "; use #{replacement} instead"
      date = format("%4d-%02d", year, month)
      alias_method original, name
      define_method(name) do |*arguments, &block|
        unless Deprecate.skip
          label = is_a?(Module) ? "#{self}.#{name}" : "#{self.class}##{name}"
          place = caller_locations(1, 1).first
          warn "NOTE: #{label} is deprecated#{advice}. It will be removed on or after #{date}.",
               "#{label} called from #{place.path}:#{place.lineno}."
        end
        __send__(original, *arguments, &block)
      end
      ruby2_keywords name
    end

    module_function :deprecate, :skip_during
  end
end
