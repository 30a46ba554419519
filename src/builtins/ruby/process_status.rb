# How a child process ended or stopped. `process/children.rs` makes these.
module Process
  class Status
    class << self
      undef_method :new

      def wait(pid = -1, flags = 0)
        before = $?
        Process.wait2(pid, flags)&.last
      rescue Errno::ECHILD
        allocate.instance_exec do
          @__pid = -1
          @__status = 0
          self
        end
      ensure
        Process.__send__(:record_status, before)
      end
    end

    def pid = @__pid
    def to_i = @__status

    def ==(other)
      to_i == (other.is_a?(Status) ? other.to_i : other)
    end

    def exited? = to_i & 0x7f == 0
    def stopped? = to_i & 0xff == 0x7f
    def signaled? = !exited? && !stopped?
    def coredump? = signaled? && to_i & 0x80 != 0

    def exitstatus
      to_i >> 8 & 0xff if exited?
    end

    def stopsig
      to_i >> 8 & 0xff if stopped?
    end

    def termsig
      to_i & 0x7f if signaled?
    end

    def success?
      exitstatus == 0 if exited?
    end

    def &(mask)
      mask = Integer.try_convert(mask) ||
             raise(TypeError, "no implicit conversion of #{mask.class} into Integer")
      raise ArgumentError, "negative mask value: #{mask}" if mask < 0

      deprecated("&", "other Process::Status predicates")
      to_i & mask
    end

    def >>(places)
      places = Integer.try_convert(places) ||
               raise(TypeError, "no implicit conversion of #{places.class} into Integer")
      raise ArgumentError, "negative shift value: #{places}" if places < 0

      deprecated(">>", "other Process::Status attributes")
      to_i >> places
    end

    def to_s
      return "pid #{pid} exit #{exitstatus}" if exited?

      number = stopsig || termsig
      name = Signal.signame(number)
      signal = name ? "SIG#{name} (signal #{number})" : "signal #{number}"
      "pid #{pid} #{"stopped " if stopped?}#{signal}#{" (core dumped)" if coredump?}"
    end

    def inspect
      pid ? "#<#{self.class}: #{self}>" : "#<#{self.class}: uninitialized>"
    end

    private

    def deprecated(operator, advice)
      warn "Process::Status##{operator} is deprecated and will be removed in Ruby 3.5; " \
           "use #{advice} instead",
           uplevel: 0, category: :deprecated
    end
  end
end
