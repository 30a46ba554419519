# What OptionParser raises for a bad command line.
class OptionParser
  class ParseError < RuntimeError
    Reason = "parse error"

    attr_reader :args
    attr_writer :reason
    attr_accessor :additional

    def initialize(*args, additional: nil)
      super()
      @args = args
      @additional = additional
    end

    def reason = @reason || self.class::Reason

    def message
      "#{reason}: #{args.join(" ")}#{additional&.call(@subject || args.first)}"
    end
    alias to_s message

    def inspect = "#<#{self.class}: #{args.join(" ")}>"

    # Puts the offending words back, so that parsing can go on with them.
    def recover(argv) = argv.unshift(*args)

    # Names the word that was being read; `joined` when the value was part of that word.
    def set_option(word, joined)
      @subject ||= args.first
      args.shift if joined
      args.unshift(word)
      self
    end
  end

  class AmbiguousOption < ParseError
    Reason = "ambiguous option"
  end

  class NeedlessArgument < ParseError
    Reason = "needless argument"
  end

  class MissingArgument < ParseError
    Reason = "missing argument"
  end

  class InvalidOption < ParseError
    Reason = "invalid option"
  end

  class InvalidArgument < ParseError
    Reason = "invalid argument"
  end

  class AmbiguousArgument < InvalidArgument
    Reason = "ambiguous argument"
  end
end
