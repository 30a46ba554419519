# The levels of a log's messages.
class Logger
  module Severity
    DEBUG = 0
    INFO = 1
    WARN = 2
    ERROR = 3
    FATAL = 4
    UNKNOWN = 5

    def self.coerce(severity)
      return severity if severity.is_a?(Integer)
      %w[debug info warn error fatal unknown].index(severity.to_s.downcase) ||
        raise(ArgumentError, "invalid log level: #{severity}")
    end
  end
end
