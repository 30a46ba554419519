# What loading and dumping YAML can raise.
module Psych
  class Exception < ::RuntimeError; end
  class BadAlias < Exception; end

  class AliasesNotEnabled < BadAlias
    def initialize
      super("Alias parsing was not enabled. " \
            "To enable it, pass `aliases: true` to `Psych::load` or `Psych::safe_load`.")
    end
  end

  class AnchorNotDefined < BadAlias
    def initialize(name) = super("An alias referenced an unknown anchor: #{name}")
  end

  class DisallowedClass < Exception
    def initialize(action, name) = super("Tried to #{action} unspecified class: #{name}")
  end

  class SyntaxError < Exception
    attr_reader :file, :line, :column, :offset, :problem, :context

    def initialize(file, line, column, offset, problem, context)
      @file, @line, @column, @offset = file, line, column, offset
      @problem, @context = problem, context
      complaint = [problem, context].compact.join(" ")
      super("(#{file || "<unknown>"}): #{complaint} at line #{line} column #{column}")
    end
  end
end
