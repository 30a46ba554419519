# Timeout: interrupts a block that runs for too long.
module Timeout
  VERSION = "0.4.3"

  # What unwinds the block by default. It is no StandardError, so a bare `rescue` does not stop it.
  class ExitException < Exception
  end

  class Error < RuntimeError
  end

  module_function

  def timeout(seconds, error_class = nil, message = nil)
    return yield(seconds) if seconds.nil? || seconds.zero?
    raise ArgumentError, "Timeout sec must be a non-negative number" if 0 > seconds

    message ||= "execution expired"
    signal = ExitException.new(message) unless error_class
    worker = Thread.current
    finished = false
    watchdog = Thread.new do
      Timeout.__send__(:count_down, seconds.to_f.clamp(0, 1 << 31))
      worker.raise(*(signal || [error_class, message])) unless finished
    end
    begin
      begin
        yield seconds
      ensure
        finished = true
        watchdog.kill.join
      end
    rescue ExitException => interruption
      raise unless interruption.equal?(signal)
      raise Error, message
    end
  end
end
