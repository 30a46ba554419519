# Suggestions for a misspelt name, key or path. `exception/suggestions.rs` puts them in messages.
module DidYouMean
  VERSION = "2.0.0"

  require "balas/did_you_mean/spelling"
  require "balas/did_you_mean/checkers"

  class Formatter
    LEAD = "Did you mean?  "
    private_constant :LEAD

    def self.message_for(corrections)
      corrections.empty? ? "" : "\n#{LEAD}#{corrections.join("\n#{" " * LEAD.size}")}"
    end

    def message_for(corrections) = Formatter.message_for(corrections)
  end
  PlainFormatter = Formatter

  module Correctable
    def corrections = spell_checker.corrections
    def original_message = to_s
    def spell_checker = DidYouMean.spell_checkers[self.class.to_s].new(self)
  end

  @formatter = Formatter
  @spell_checkers = Hash.new(NullChecker).update(
    "NameError" => NameErrorCheckers,
    "NoMethodError" => MethodNameChecker,
    "KeyError" => KeyErrorChecker,
    "LoadError" => RequirePathChecker,
    "NoMatchingPatternKeyError" => PatternKeyNameChecker
  )
  SPELL_CHECKERS = @spell_checkers

  class << self
    attr_accessor :formatter
    attr_reader :spell_checkers

    def correct_error(error_class, checker)
      spell_checkers[error_class.to_s] = checker
      error_class.prepend(Correctable) if error_class.is_a?(Module)
    end
  end

  # Copied, so that the ancestors of these classes do not change when this file is loaded.
  [NameError, KeyError, LoadError, NoMatchingPatternKeyError].each do |error_class|
    Correctable.instance_methods.each do |name|
      error_class.define_method(name, Correctable.instance_method(name))
    end
  end
end
