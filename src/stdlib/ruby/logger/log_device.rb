# Where a Logger writes: an IO, or a file that is rotated by size or by period.
require "monitor"

class Logger
  # The calendar behind daily, weekly and monthly rotation.
  module Period
    module_function

    def next_rotate_time(now, period)
      case period.to_s
      when "now", "everytime" then now
      when "daily" then midnight(now, 1)
      when "weekly" then midnight(now, 7 - now.wday)
      when "monthly" then Time.local(now.year + now.month / 12, now.month % 12 + 1)
      else raise ArgumentError, "invalid :shift_age #{period.inspect}, should be daily, weekly, monthly, or everytime"
      end
    end

    def previous_period_end(now, period)
      days_back = { "daily" => 0, "weekly" => now.wday, "monthly" => now.day - 1 }[period.to_s]
      days_back ? midnight(now, -days_back) - 1 : next_rotate_time(now, period)
    end

    # Counting from noon keeps the date right across a change of daylight saving time.
    def midnight(now, days_ahead)
      day = Time.local(now.year, now.month, now.day, 12) + days_ahead * 86_400
      Time.local(day.year, day.month, day.day)
    end
  end

  class LogDevice
    include MonitorMixin

    attr_reader :dev, :filename

    def initialize(log = nil, shift_age: nil, shift_size: nil, shift_period_suffix: nil, binmode: false,
                   reraise_write_errors: [], skip_header: false)
      mon_initialize
      @shift_age = shift_age || 7
      @shift_size = shift_size || 1_048_576
      @shift_period_suffix = shift_period_suffix || "%Y%m%d"
      @binmode, @reraised, @skip_header = binmode, reraise_write_errors, skip_header
      attach(log)
    end

    def write(message)
      synchronize do
        reporting_failure("shifting") { rotate if rotation_due? } if @filename
        reporting_failure("writing") { @dev.write(message) }
      end
    end

    def close
      synchronize { @dev.close }
    rescue IOError, SystemCallError
      nil
    end

    def reopen(log = nil, shift_age: nil, shift_size: nil, shift_period_suffix: nil, binmode: nil)
      log ||= @filename
      return self unless log

      synchronize do
        close if @filename
        @shift_age = shift_age || @shift_age
        @shift_size = shift_size || @shift_size
        @shift_period_suffix = shift_period_suffix || @shift_period_suffix
        @binmode = binmode unless binmode.nil?
        attach(log)
      end
      self
    end

    private

    def attach(log)
      if log.respond_to?(:write) && log.respond_to?(:close)
        @dev = log
        @filename = (log.path if log.is_a?(File) && log.path && File.exist?(log.path))
      else
        @dev = open_file(log)
        @filename = log
      end
      @rotate_at = Period.next_rotate_time(@dev.stat.mtime, @shift_age) if @filename && !@shift_age.is_a?(Integer)
    end

    def open_file(path)
      fresh = !File.exist?(path)
      file = File.open(path, @binmode ? "ab" : "a")
      file.sync = true
      file.write("# Logfile created on #{Time.now} by #{ProgName}\n") if fresh && !@skip_header
      file
    end

    # A program goes on when its log cannot be written.
    def reporting_failure(activity)
      yield
    rescue *@reraised
      raise
    rescue StandardError => error
      warn "log #{activity} failed. #{error}"
    end

    def rotation_due?
      @shift_age.is_a?(Integer) ? @shift_age > 0 && @dev.stat.size > @shift_size : Time.now >= @rotate_at
    end

    # The lock and the test of identity let several processes share a log: only the first moves it.
    def rotate
      @dev.flock(File::LOCK_EX)
      begin
        if File.identical?(@filename, @dev)
          File.rename(@filename, @shift_age.is_a?(Integer) ? vacate_first_number : unused_dated_name)
        end
      ensure
        @dev.flock(File::LOCK_UN)
      end
      @dev.close
      attach(@filename)
    end

    def vacate_first_number
      (@shift_age - 2).downto(1) do |number|
        newer = "#{@filename}.#{number - 1}"
        File.rename(newer, "#{@filename}.#{number}") if File.exist?(newer)
      end
      "#{@filename}.0"
    end

    def unused_dated_name
      dated = "#{@filename}.#{Period.previous_period_end(Time.now, @shift_age).strftime(@shift_period_suffix)}"
      return dated unless File.exist?(dated)
      "#{dated}.#{(1..).find { |number| !File.exist?("#{dated}.#{number}") }}"
    end
  end
end
