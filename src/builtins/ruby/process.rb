# The parts of Process that are built on its other methods.
module Process
  Tms = Struct.new(:utime, :stime, :cutime, :cstime)

  # The thread that `Process.detach` gives.
  class Waiter < Thread
    class << self
      undef_method :new
    end

    def pid = self[:pid]
  end

  class << self
    def times = Tms.new(*processor_times)

    def detach(pid)
      pid = Integer.try_convert(pid) ||
            raise(TypeError, "no implicit conversion of #{pid.class} into Integer")
      Waiter.start { Status.wait(pid) }.tap { |waiter| waiter[:pid] = pid }
    end

    def daemon(keep_directory = nil, keep_streams = nil)
      exit!(0) if fork
      setsid
      exit!(0) if fork
      Dir.chdir("/") unless keep_directory
      unless keep_streams
        File.open(File::NULL, "r+") { |null| [STDIN, STDOUT, STDERR].each { |io| io.reopen(null) } }
      end
      0
    end

    def warmup
      GC.start
      true
    end
  end

  module UID
    def self.rid = Process.uid
    def self.eid = Process.euid

    def self.grant_privilege(user)
      Process.euid = user
    end

    def self.change_privilege(user)
      Process.euid = Process.uid = user
    end
    singleton_class.alias_method :eid=, :grant_privilege
  end

  module GID
    def self.rid = Process.gid
    def self.eid = Process.egid

    def self.grant_privilege(group)
      Process.egid = group
    end

    def self.change_privilege(group)
      Process.egid = Process.gid = group
    end
    singleton_class.alias_method :eid=, :grant_privilege
  end

  module Sys
    def self.getuid = Process.uid
    def self.geteuid = Process.euid
    def self.getgid = Process.gid
    def self.getegid = Process.egid
  end
end
