# The default layout of a line of the log.
class Logger
  class Formatter
    Format = "%.1s, [%s #%d] %5s -- %s: %s\n"
    DatetimeFormat = "%Y-%m-%dT%H:%M:%S.%6N"

    attr_accessor :datetime_format

    def call(severity, time, progname, message)
      stamp = format_datetime(time)
      sprintf(Format, severity, stamp, Process.pid, severity, progname, msg2str(message))
    end

    private

    # Custom formatters call and override these two by name.
    def format_datetime(time) = time.strftime(@datetime_format || DatetimeFormat)

    def msg2str(message)
      return message if message.is_a?(::String)
      return message.inspect unless message.is_a?(::Exception)
      "#{message.message} (#{message.class})\n#{message.backtrace&.join("\n")}"
    end
  end
end
