# Logger: messages with a severity, filtered by level and formatted one to a line.
require "logger/version"
require "logger/errors"
require "logger/severity"
require "logger/formatter"
require "logger/log_device"

class Logger
  ProgName = "logger.rb/v#{VERSION}".freeze
  SEV_LABEL = %w[DEBUG INFO WARN ERROR FATAL ANY].freeze

  include Severity

  attr_accessor :progname, :formatter

  def initialize(logdev, shift_age = 0, shift_size = 1_048_576, level: DEBUG, progname: nil,
                 formatter: nil, datetime_format: nil, binmode: false,
                 shift_period_suffix: "%Y%m%d", reraise_write_errors: [], skip_header: false)
    @default_formatter = Formatter.new
    self.level = level
    self.progname = progname
    self.formatter = formatter
    self.datetime_format = datetime_format
    return if logdev.nil? || logdev == File::NULL

    @logdev = LogDevice.new(logdev, shift_age:, shift_size:, shift_period_suffix:, binmode:,
                                    reraise_write_errors:, skip_header:)
  end

  def level = @__fiber_levels&.[](level_key) || @level

  def level=(severity)
    @level = Severity.coerce(severity)
  end

  alias sev_threshold level
  alias sev_threshold= level=

  def with_level(severity)
    levels = (@__fiber_levels ||= {}.compare_by_identity)
    outer = levels[level_key]
    levels[level_key] = Severity.coerce(severity)
    yield
  ensure
    outer ? levels[level_key] = outer : levels.delete(level_key)
  end

  def level_key = Fiber.current
  private :level_key

  def datetime_format = @default_formatter.datetime_format

  def datetime_format=(format)
    @default_formatter.datetime_format = format
  end

  def add(severity, message = nil, progname = nil)
    severity ||= UNKNOWN
    return true if !@logdev || severity < level

    if message.nil? && block_given?
      message = yield
    elsif message.nil?
      message, progname = progname.nil? ? @progname : progname, nil
    end
    progname = @progname if progname.nil?
    @logdev.write(format_message(format_severity(severity), Time.now, progname, message))
    true
  end
  alias log add

  def debug(progname = nil, &block) = add(DEBUG, nil, progname, &block)
  def info(progname = nil, &block) = add(INFO, nil, progname, &block)
  def warn(progname = nil, &block) = add(WARN, nil, progname, &block)
  def error(progname = nil, &block) = add(ERROR, nil, progname, &block)
  def fatal(progname = nil, &block) = add(FATAL, nil, progname, &block)
  def unknown(progname = nil, &block) = add(UNKNOWN, nil, progname, &block)

  %w[debug info warn error fatal].each_with_index do |name, severity|
    define_method(:"#{name}?") { level <= severity }
    define_method(:"#{name}!") { self.level = severity }
  end

  def <<(text) = @logdev&.write(text)
  def close = @logdev&.close

  def reopen(logdev = nil, shift_age = nil, shift_size = nil, shift_period_suffix: nil,
             binmode: nil)
    @logdev&.reopen(logdev, shift_age:, shift_size:, shift_period_suffix:, binmode:)
    self
  end

  private

  def format_severity(severity) = SEV_LABEL[severity] || "ANY"

  def format_message(severity, time, progname, message)
    (@formatter || @default_formatter).call(severity, time, progname, message)
  end
end
