# Every class and symbol that a document names comes through here, which is what makes `safe_load` safe.
require "date"

module Psych
  class ClassLoader
    def load(name) = (find(name) unless name.nil? || name.empty?)
    def symbolize(name) = load("Symbol") && name.to_sym

    private

    def find(name)
      Object.const_get(name)
    rescue NameError
      return Struct.const_get(name, false) if name.match?(/\A[A-Z]\w*\z/) && Struct.const_defined?(name, false)

      raise ArgumentError, "undefined class/module #{name}"
    end

    class Restricted < ClassLoader
      # No symbols means any symbol, provided that Symbol is among the classes.
      def initialize(classes, symbols)
        @classes = classes
        @symbols = symbols
      end

      def symbolize(name)
        @symbols.empty? || @symbols.include?(name) ? super : raise(DisallowedClass.new("load", "Symbol"))
      end

      private

      def find(name) = @classes.include?(name) ? super : raise(DisallowedClass.new("load", name))
    end
  end
end
