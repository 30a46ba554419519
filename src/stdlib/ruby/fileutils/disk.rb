# The steps that FileUtils' commands share, kept out of the classes that include it.
module FileUtils
  module Disk
    module_function

    def paths(list) = [list].flatten.map { |path| File.path(path) }

    def attempt(force)
      yield
    rescue StandardError
      raise unless force
    end

    # Yields each source with where it goes: into `dest` if that is a directory or there is a list
    # of sources.
    def each_target(src, dest, into_directory: true)
      dest = File.path(dest)
      if (sources = Array.try_convert(src))
        paths(sources).each do |from|
          yield from, into_directory ? File.join(dest, File.basename(from)) : dest
        end
        sources
      else
        from = File.path(src)
        goes_inside = into_directory && File.directory?(dest)
        yield from, goes_inside ? File.join(dest, File.basename(from)) : dest
      end
    end

    def each_distinct_target(src, dest)
      each_target(src, dest) do |from, to|
        raise ArgumentError, "same file: #{from} and #{to}" if File.identical?(from, to)
        yield from, to
      end
    end

    def make_directory(path, mode)
      Dir.mkdir(path, mode || 0o777)
      File.chmod(mode, path) if mode
    end

    def make_directories(path, mode)
      return if File.directory?(path)
      make_directories(File.dirname(path), mode) unless File.dirname(path) == path
      make_directory(path, mode)
    rescue SystemCallError
      raise unless File.directory?(path)
    end

    def make_socket(path, mode)
      require "socket"
      UNIXServer.new(path).close
      File.chmod(mode & 0o7777, path)
    end

    def real_directory?(path) = File.directory?(path) && !File.symlink?(path)

    # Raises for a link that leads round in a circle.
    def directory_to_overwrite?(path)
      File.stat(path).directory? && !File.symlink?(path)
    rescue Errno::ENOENT
      false
    end

    def walk(path, &block)
      yield path
      return unless real_directory?(path)

      Dir.children(path).each { |name| walk(File.join(path, name), &block) }
    end

    # Yields each directory before emptying it. Links are removed, never followed.
    def remove_tree(path, force, &prepare)
      attempt(force) do
        next File.unlink(path) unless File.lstat(path).directory?
        prepare&.call(path)
        attempt(force) do
          Dir.children(path).each { |name| remove_tree(File.join(path, name), force, &prepare) }
        end
        Dir.rmdir(path)
      end
      nil
    end

    # Makes the directories of a tree again, and yields everything else to be copied or linked.
    def mirror(from, to, preserve, replace, &leaf)
      stat = File.lstat(from)
      if stat.directory?
        if "#{File.expand_path(to)}/".start_with?(File.join(File.expand_path(from), ""))
          raise ArgumentError, "cannot copy directory #{from} to itself #{to}"
        end
        Dir.mkdir(to) unless File.directory?(to)
        Dir.children(from).each do |name|
          mirror(File.join(from, name), File.join(to, name), preserve, replace, &leaf)
        end
      else
        File.unlink(to) if replace && (File.file?(to) || File.symlink?(to))
        yield from, to, stat
      end
      copy_attributes(stat, to) if preserve
      nil
    end

    def copy_attributes(stat, path)
      return if File.symlink?(path)
      File.utime(stat.atime, stat.mtime, path)
      begin
        File.chown(stat.uid, stat.gid, path)
        File.chmod(stat.mode & 0o7777, path)
      rescue Errno::EPERM, Errno::EACCES
        # Under another owner, the set-id bits would grant the wrong rights.
        File.chmod(stat.mode & 0o1777, path)
      end
    end

    def owner_ids(user, group)
      require "etc" if [user, group].any? { |name| name.to_s.match?(/\D/) }
      [user && (user.to_s.match?(/\D/) ? Etc.getpwnam(user).uid : user.to_i),
       group && (group.to_s.match?(/\D/) ? Etc.getgrnam(group).gid : group.to_i)]
    end

    # The relative path from a directory to `target`.
    def route(directory, target)
      from, to = [directory, target].map do |path|
        absolute = File.exist?(path) ? File.realpath(path) : File.expand_path(path)
        absolute.split("/").reject(&:empty?)
      end
      shared = from.zip(to).take_while { |left, right| left == right }.size
      steps = [".."] * (from.size - shared) + to.drop(shared)
      steps.empty? ? "." : steps.join("/")
    end
  end

  # Permissions, as a number or in chmod's notation (`u=rwx,go-w`).
  module Mode
    USERS = { "u" => 0o4700, "g" => 0o2070, "o" => 0o1007, "a" => 0o7777 }.freeze
    RIGHTS = { "r" => 0o444, "w" => 0o222, "x" => 0o111, "s" => 0o6000, "t" => 0o1000 }.freeze
    SHIFTS = { "u" => 6, "g" => 3, "o" => 0 }.freeze

    module_function

    def label(mode)
      mode.is_a?(String) ? mode : mode.to_s(8)
    end

    # Letters change the permissions that `model` has.
    def apply(mode, path, model = path)
      return if File.symlink?(path)

      File.chmod(mode.is_a?(String) ? resolve(mode, File.stat(model)) : mode, path)
    end

    def resolve(text, stat)
      text.split(",").inject(stat.mode & 0o7777) do |mode, clause|
        users, actions = clause.match(/\A([^=+-]*)([=+-].*)/)&.captures
        raise ArgumentError, "invalid file mode: #{text}" unless users

        mask = (users.empty? ? "a" : users).chars.inject(0) do |bits, user|
          raise ArgumentError, "invalid 'who' symbol in file mode: #{user}" unless USERS.key?(user)

          bits | USERS[user]
        end
        actions.scan(/([=+-])([^=+-]*)/) do |operator, letters|
          bits = letters.chars.inject(0) { |all, letter| all | rights(letter, mode, stat) } & mask
          mode = operator == "-" ? mode & ~bits : (operator == "=" ? mode & ~mask : mode) | bits
        end
        mode
      end
    end

    def rights(letter, mode, stat)
      return stat.directory? ? 0o111 : 0 if letter == "X"
      return (mode >> SHIFTS[letter] & 7) * 0o111 if SHIFTS.key?(letter)
      RIGHTS.fetch(letter) { raise ArgumentError, "invalid 'perm' symbol in file mode: #{letter}" }
    end
  end

  private_constant :Disk, :Mode
end
