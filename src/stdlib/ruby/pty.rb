# Pseudo-terminals, and programs that run on them. `pty.rs` makes the system calls.
module PTY
  class ChildExited < RuntimeError
    attr_reader :status
  end

  class << self
    def open
      master, slave, path = open_ends
      ends = [IO.new(master, "r+", path: "masterpty:#{path}"), File.new(slave, "r+", path:)]
      ends.each { |io| io.sync = true }
      return ends unless block_given?

      begin
        yield ends
      ensure
        ends.each(&:close)
      end
    end

    def spawn(*command)
      command << ENV.fetch("SHELL", "/bin/sh") if command.all?(Hash)
      started = self.open do |master, slave|
        pid = start_on(slave, *command)
        [end_of(master, "r", slave.path), end_of(master, "w", slave.path), pid]
      end
      return started unless block_given?

      begin
        yield started
      ensure
        reap(started.last)
      end
      nil
    end
    alias getpty spawn

    def check(pid, raises = false)
      status = Process::Status.wait(pid, Process::WNOHANG | Process::WUNTRACED)
      return unless status&.pid&.positive?
      return status unless raises

      change = status.signaled? ? "signaled" : status.stopped? ? "stopped" : "exited"
      error = ChildExited.new("pty - #{change}: #{pid}")
      error.instance_variable_set(:@status, status)
      raise error
    end

    private

    def end_of(master, mode, path)
      copy = master.dup
      copy.autoclose = false
      File.new(copy.fileno, mode, path:).tap { |io| io.sync = true }
    end

    # Leaves no zombie, and does not wait.
    def reap(pid)
      Process.detach(pid) unless Process.wait(pid, Process::WNOHANG)
    rescue Errno::ECHILD
      nil
    end
  end
end
