# The FileUtils commands that remove.
module FileUtils
  module_function

  def rm(list, force: nil, noop: nil, verbose: nil)
    list = Disk.paths(list)
    fu_report("rm", ("-f" if force), list) if verbose
    list.each { |path| FileUtils.remove_file(path, force) } unless noop
  end

  def rm_r(list, force: nil, noop: nil, verbose: nil, secure: nil)
    list = Disk.paths(list)
    fu_report("rm -r#{"f" if force}", list) if verbose
    return if noop

    list.each do |path|
      secure ? FileUtils.remove_entry_secure(path, force) : FileUtils.remove_entry(path, force)
    end
  end

  def rm_f(list, noop: nil, verbose: nil)
    rm(list, force: true, noop:, verbose:)
  end

  def rm_rf(list, noop: nil, verbose: nil, secure: nil)
    rm_r(list, force: true, noop:, verbose:, secure:)
  end

  def rmdir(list, parents: nil, noop: nil, verbose: nil)
    list = Disk.paths(list)
    fu_report("rmdir", ("-p" if parents), list) if verbose
    return if noop

    list.each do |path|
      Dir.rmdir(path)
      next unless parents

      Disk.attempt(true) { Dir.rmdir(path) until [".", "/"].include?(path = File.dirname(path)) }
    end
  end

  def remove_file(path, force = false) = Disk.attempt(force) { File.unlink(path) }

  def remove_dir(path, force = false)
    raise Errno::ENOTDIR, File.path(path) if !force && File.file?(path)
    FileUtils.remove_entry(path, force)
  end

  def remove_entry(path, force = false) = Disk.remove_tree(File.path(path), force)

  # Each directory is closed to others before it is listed, so nobody can swap a link into it.
  def remove_entry_secure(path, force = false)
    path = File.path(path)
    parent = File.dirname(File.expand_path(path))
    Disk.attempt(force) do
      if File.lstat(path).directory? && File.world_writable?(parent) && !File.sticky?(parent)
        raise ArgumentError, "parent directory is world writable but not sticky: #{parent.inspect}"
      end
      Disk.remove_tree(path, force) do |directory|
        File.open(directory, File::RDONLY | File::NOFOLLOW) do |handle|
          handle.chown(Process.euid, nil)
          handle.chmod(0o700)
        end
      end
    end
  end
end
