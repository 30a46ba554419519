# Where a Logger writes: an IO, or a file that is rotated by size or by period.
require "monitor"
require "logger/period"

class Logger
  class LogDevice
    include MonitorMixin

    attr_reader :dev, :filename

    def initialize(log = nil, shift_age: nil, shift_size: nil, shift_period_suffix: nil,
                   binmode: false, reraise_write_errors: [], skip_header: false)
      mon_initialize
      @shift_age = shift_age || 7
      @shift_size = shift_size || 1_048_576
      @shift_period_suffix = shift_period_suffix || "%Y%m%d"
      @binmode, @reraise_write_errors, @skip_header = binmode, reraise_write_errors, skip_header
      attach(log)
    end

    def write(message)
      synchronize do
        reporting_failure("shifting") { rotate if rotation_due? } if @filename
        reporting_failure("writing") { @dev.write(message) }
      end
    rescue ThreadError => error
      # A signal's handler can take no lock.
      reporting_failure("writing") { raise error }
    end

    def close
      synchronize { @dev.close }
    rescue ThreadError
      @dev.close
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
        path = log.path if log.respond_to?(:path)
        @filename = (path if path && File.exist?(path))
      else
        @dev = open_file(log)
        @filename = log
      end
      return if !@filename || by_size?

      @next_rotate_time = Period.next_rotate_time(@dev.stat.mtime, @shift_age)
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
    rescue *@reraise_write_errors
      raise
    rescue StandardError => error
      warn "log #{activity} failed. #{error}"
    end

    def by_size? = @shift_age.is_a?(Integer)

    def rotation_due?
      by_size? ? @shift_age > 0 && @dev.stat.size > @shift_size : Time.now >= @next_rotate_time
    end

    # The lock and the test of identity let several processes share a log: only the first moves it.
    def rotate
      @dev.flock(File::LOCK_EX)
      begin
        if File.identical?(@filename, @dev)
          File.rename(@filename, by_size? ? vacate_first_number : unused_dated_name)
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
      period_end = Period.previous_period_end(Time.now, @shift_age)
      dated = "#{@filename}.#{period_end.strftime(@shift_period_suffix)}"
      return dated unless File.exist?(dated)
      "#{dated}.#{(1..).find { |number| !File.exist?("#{dated}.#{number}") }}"
    end
  end
end
