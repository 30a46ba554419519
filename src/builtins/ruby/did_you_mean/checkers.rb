# For each kind of error, the words that might have been meant.
module DidYouMean
  class NullChecker
    def initialize(*) = nil
    def corrections = []
  end

  class Checker
    def initialize(error)
      @error = error
    end

    private

    def among(dictionary, word) = SpellChecker.new(dictionary:).correct(word)

    # An error that the program made need not have a receiver or a key.
    def detail(name)
      @error.public_send(name)
    rescue ArgumentError
      nil
    end

    # The receiver can be a BasicObject, or have other ideas about these names.
    def ask(name) = Kernel.instance_method(name).bind_call(detail(:receiver))
  end
  private_constant :Checker

  class MethodNameChecker < Checker
    KEYWORDS = %i[alias case def defined? elsif end ensure for rescue super undef unless until when
      while yield].freeze
    private_constant :KEYWORDS

    def corrections
      return [] unless @error.name

      names = ask(:methods) + ask(:singleton_methods)
      is_private_call = @error.respond_to?(:private_call?) && @error.private_call?
      names += ask(:private_methods) + KEYWORDS if is_private_call
      found = among(names.uniq, @error.name)
      # What nil can do is no help to someone who expected another object.
      nil.equal?(detail(:receiver)) ? found - nil.methods : found
    end
  end

  class VariableNameChecker < Checker
    KEYWORDS = %i[BEGIN END alias and begin break case class def defined? do else elsif end ensure
      false for if in module next nil not or redo rescue retry return self super then true undef
      unless until when while yield __LINE__ __FILE__ __ENCODING__].freeze
    private_constant :KEYWORDS

    def corrections
      return [] unless @error.name

      receiver = detail(:receiver)
      shared = (Module === receiver ? receiver : ask(:class)).class_variables
      names = @error.local_variables + ask(:methods) + ask(:private_methods)
      names += ask(:instance_variables) + shared + KEYWORDS
      # `foo` is more often a placeholder than a slip for these.
      among(names.uniq, @error.name) - (@error.name == :foo ? %i[fork for] : [])
    end
  end

  class ClassNameChecker < Checker
    def corrections
      paths = scopes.reverse.each_with_object({}) do |scope, found|
        prefix = scope.equal?(Object) ? "" : "#{scope}::"
        scope.constants(false).each { |name| found[name] = "#{prefix}#{name}" }
      end
      among(paths.keys, @error.name).map(&paths)
    end

    private

    # The receiver, its ancestors and the modules in its name, innermost first.
    def scopes
      receiver = detail(:receiver)
      return [Object] unless Module === receiver

      outer = receiver.name.to_s.split("::").each_with_object([Object]) do |name, found|
        break found unless name.match?(/\A[[:upper:]]/) && found.first.const_defined?(name, false)

        scope = found.first.const_get(name, false)
        found.unshift(scope) if Module === scope
      end
      [receiver, *outer, *receiver.ancestors.take_while { !_1.equal?(Object) }].uniq
    end
  end

  module NameErrorCheckers
    def self.new(error)
      case error.original_message
      when /uninitialized constant/ then ClassNameChecker
      when /undefined (local variable or )?method|uninitialized class variable|no member '/
        VariableNameChecker
      else NullChecker
      end.new(error)
    end
  end

  class KeyErrorChecker < Checker
    def corrections
      holder = detail(holder_name)
      return [] unless holder.respond_to?(:keys)

      key = detail(:key)
      keys = holder.keys
      same = keys.select { |other| other.to_s == key.to_s }
      (same.empty? ? among(keys, key) : same).map(&:inspect)
    end

    private def holder_name = :receiver
  end

  class PatternKeyNameChecker < KeyErrorChecker
    private def holder_name = :matchee
  end

  class RequirePathChecker < Checker
    def corrections
      @error.path ? among(@error.__send__(:library_names), @error.path) : []
    end
  end
end
