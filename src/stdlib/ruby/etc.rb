# Etc: the system's users and groups. `etc.rs` looks them up.
module Etc
  VERSION = "1.4.5"

  Passwd = Struct.new(:name, :passwd, :uid, :gid, :gecos, :dir, :shell)
  Group = Struct.new(:name, :passwd, :gid, :mem)

  { Passwd => :passwd, Group => :group }.each do |record, walk|
    record.extend(Enumerable)
    record.define_singleton_method(:each) do |&block|
      next to_enum(:each) unless block

      Etc.public_send(walk, &block)
      self
    end
  end

  class << self
    def sysconfdir = +"/etc"
    def systmpdir = +"/tmp"
    def getlogin = ENV["USER"] || user_with_id(Process.uid)&.first

    def getpwnam(name) = Passwd.new(*user_named(name) || missing("user", name))

    def getpwuid(id = Process.uid)
      Passwd.new(*user_with_id(id) || missing("user", id))
    end

    def getgrnam(name) = Group.new(*group_named(name) || missing("group", name))

    def getgrgid(id = Process.gid)
      Group.new(*group_with_id(id) || missing("group", id))
    end

    def getpwent = (@__users ||= all_users).shift&.then { |fields| Passwd.new(*fields) }

    def getgrent
      (@__groups ||= all_groups).shift&.then { |fields| Group.new(*fields) }
    end

    def setpwent
      @__users = nil
    end

    def setgrent
      @__groups = nil
    end
    alias endpwent setpwent
    alias endgrent setgrent

    def passwd(&block)
      block ? walk("passwd", Passwd, all_users, block) : getpwent
    end

    def group(&block)
      block ? walk("group", Group, all_groups, block) : getgrent
    end

    private

    def missing(kind, key)
      raise(ArgumentError, "can't find #{kind} for #{key}")
    end

    def walk(table, record, rows, block)
      raise "parallel #{table} iteration" if (@__walking ||= []).include?(table)

      begin
        @__walking << table
        rows.each { |fields| block.call(record.new(*fields)) }
        nil
      ensure
        @__walking.delete(table)
      end
    end
  end
end
