# Finding the classes that a document names, and refusing those that a program has not permitted.
require "psych"

module Psych
  class ClassLoader
    {
      big_decimal: "BigDecimal", complex: "Complex", date: "Date", date_time: "DateTime",
      exception: "Exception", object: "Object", psych_omap: "Psych::Omap",
      psych_set: "Psych::Set", range: "Range", rational: "Rational", regexp: "Regexp",
      struct: "Struct", symbol: "Symbol"
    }.each do |reader, name|
      const_set(reader.upcase, name.freeze)
      define_method(reader) { load(name) }
    end

    def load(name)
      return if name.nil? || name.empty?

      require "bigdecimal" if name == BIG_DECIMAL
      # `Struct.new("Name")` is dumped without its namespace by older versions.
      module_at(name) || module_at("Struct::#{name}") or
        raise ArgumentError, "undefined class/module #{name}"
    end

    def symbolize(name)
      symbol
      name.to_sym
    end

    private

    def module_at(path)
      path.split("::").reduce(Object) do |outer, name|
        return unless name.match?(/\A[[:upper:]][[:word:]]*\z/) && outer.const_defined?(name, false)

        inner = outer.const_get(name, false)
        inner.is_a?(Module) ? inner : raise(TypeError, "#{path} does not refer to class/module")
      end
    end

    class Restricted < ClassLoader
      # With no `symbols`, every Symbol is permitted if the class is.
      def initialize(classes, symbols)
        super()
        @class_names = classes
        @symbol_names = symbols.map(&:to_s)
      end

      def load(name)
        return super if name.nil? || name.empty? || @class_names.include?(name)

        raise DisallowedClass.new("load", name)
      end

      def symbolize(name)
        return super if @symbol_names.empty? || @symbol_names.include?(name.to_s)

        raise DisallowedClass.new("load", "Symbol")
      end
    end
  end
end
