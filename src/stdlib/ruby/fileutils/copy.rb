# The FileUtils commands that copy, move and compare.
module FileUtils
  module_function

  def cp(src, dest, preserve: nil, noop: nil, verbose: nil)
    fu_report("cp", ("-p" if preserve), src, dest) if verbose
    return if noop

    Disk.each_distinct_target(src, dest) { |from, to| FileUtils.copy_file(from, to, preserve) }
  end

  def cp_r(src, dest, preserve: nil, noop: nil, verbose: nil, dereference_root: true,
           remove_destination: nil)
    replacing = "--remove-destination" if remove_destination
    fu_report("cp -r#{"p" if preserve}", replacing, src, dest) if verbose
    return if noop

    Disk.each_distinct_target(src, dest) do |from, to|
      FileUtils.copy_entry(from, to, preserve, dereference_root, remove_destination)
    end
  end

  def cp_lr(src, dest, noop: nil, verbose: nil, dereference_root: true, remove_destination: false)
    fu_report("cp -lr", ("--remove-destination" if remove_destination), src, dest) if verbose
    return if noop

    Disk.each_distinct_target(src, dest) do |from, to|
      FileUtils.link_entry(from, to, dereference_root, remove_destination)
    end
  end

  def copy_entry(src, dest, preserve = false, dereference_root = false, remove_destination = false)
    root = dereference_root ? File.realpath(src) : src
    Disk.mirror(root, dest, preserve, remove_destination) do |from, to, stat|
      if stat.symlink? then File.symlink(File.readlink(from), to)
      elsif stat.file? then FileUtils.copy_file(from, to)
      elsif stat.pipe? then File.mkfifo(to, stat.mode)
      elsif stat.socket? then Disk.make_socket(to, stat.mode)
      else raise "cannot handle device file"
      end
    end
  end

  def link_entry(src, dest, dereference_root = false, remove_destination = false)
    root = dereference_root ? File.realpath(src) : src
    Disk.mirror(root, dest, false, remove_destination) { |from, to| File.link(from, to) }
  end

  def copy_file(src, dest, preserve = false, dereference = true)
    File.open(src, "rb") do |input|
      File.open(dest, "wb", input.stat.mode & 0o7777) { |output| IO.copy_stream(input, output) }
    end
    Disk.copy_attributes(dereference ? File.stat(src) : File.lstat(src), dest) if preserve
  end

  def copy_stream(src, dest) = IO.copy_stream(src, dest)

  def mv(src, dest, force: nil, noop: nil, verbose: nil, secure: nil)
    fu_report("mv", ("-f" if force), src, dest) if verbose
    return if noop

    Disk.each_distinct_target(src, dest) do |from, to|
      Disk.attempt(force) do
        raise Errno::EEXIST, to if Disk.directory_to_overwrite?(to)

        File.rename(from, to)
      rescue Errno::EXDEV, Errno::EPERM
        FileUtils.copy_entry(from, to, true)
        secure ? FileUtils.remove_entry_secure(from, force) : FileUtils.remove_entry(from, force)
      end
    end
  end

  def install(src, dest, mode: nil, owner: nil, group: nil, preserve: nil, noop: nil, verbose: nil)
    if verbose
      fu_report("install -c", ("-p" if preserve), mode && "-m #{Mode.label(mode)}",
                owner && "-o #{owner}", group && "-g #{group}", src, dest)
    end
    return if noop

    FileUtils.mkdir_p(dest) if src.is_a?(Array) || File.path(dest).end_with?("/")
    Disk.each_distinct_target(src, dest) do |from, to|
      original = File.stat(from)
      next if File.exist?(to) && FileUtils.compare_file(from, to)

      FileUtils.remove_file(to, true)
      FileUtils.mkdir_p(File.dirname(to))
      FileUtils.copy_file(from, to)
      File.utime(original.atime, original.mtime, to) if preserve
      File.chown(*Disk.owner_ids(owner, group), to) if owner || group
      Mode.apply(mode, to, from) if mode
    end
  end

  def compare_file(one, other)
    return false unless File.size(one) == File.size(other)

    File.open(one, "rb") do |left|
      File.open(other, "rb") { |right| FileUtils.compare_stream(left, right) }
    end
  end

  def compare_stream(one, other)
    while (chunk = one.read(65_536))
      return false unless chunk == other.read(65_536)
    end
    other.read(1).nil?
  end

  def uptodate?(target, sources)
    return false unless File.exist?(target)

    sources.all? { |source| !File.exist?(source) || File.mtime(source) < File.mtime(target) }
  end
end
