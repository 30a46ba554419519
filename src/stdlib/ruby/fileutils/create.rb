# The FileUtils commands that make directories and links and set attributes.
module FileUtils
  module_function

  def pwd = Dir.pwd

  def cd(dir, verbose: nil, &block)
    fu_report("cd", dir) if verbose
    result = Dir.chdir(dir, &block)
    fu_report("cd -") if verbose && block
    result
  end

  def mkdir(list, mode: nil, noop: nil, verbose: nil)
    list = Disk.paths(list)
    fu_report("mkdir", mode && sprintf("-m %03o", mode), list) if verbose
    list.each { |path| Disk.make_directory(path, mode) } unless noop
  end

  def mkdir_p(list, mode: nil, noop: nil, verbose: nil)
    list = Disk.paths(list)
    fu_report("mkdir -p", mode && sprintf("-m %03o", mode), list) if verbose
    noop ? list : list.each { |path| Disk.make_directories(path, mode) }
  end

  def touch(list, noop: nil, verbose: nil, mtime: nil, nocreate: nil)
    list = Disk.paths(list)
    fu_report("touch", ("-c" if nocreate), mtime&.strftime("-t %Y%m%d%H%M.%S"), list) if verbose
    return if noop

    list.each do |path|
      File.open(path, "a").close unless nocreate || File.exist?(path)
      File.utime(mtime, mtime, path)
    end
  end

  def ln(src, dest, force: nil, noop: nil, verbose: nil)
    fu_report("ln", ("-f" if force), src, dest) if verbose
    return if noop

    Disk.each_target(src, dest) do |from, to|
      FileUtils.remove_file(to, true) if force
      File.link(from, to)
    end
  end

  def ln_s(src, dest, force: nil, relative: false, target_directory: true, noop: nil, verbose: nil)
    fu_report("ln -s#{"f" if force}", src, dest) if verbose && !relative
    Disk.each_target(src, dest, into_directory: target_directory) do |from, to|
      from = Disk.route(File.dirname(to), from) if relative
      fu_report("ln -s#{"f" if force}", from, to) if verbose && relative
      next if noop
      FileUtils.remove_file(to, true) if force
      File.symlink(from, to)
    end
  end

  def ln_sf(src, dest, noop: nil, verbose: nil)
    ln_s(src, dest, force: true, noop:, verbose:)
  end

  def ln_sr(src, dest, target_directory: true, force: nil, noop: nil, verbose: nil)
    ln_s(src, dest, relative: true, target_directory:, force:, noop:, verbose:)
  end

  def chmod(mode, list, noop: nil, verbose: nil)
    list = Disk.paths(list)
    fu_report("chmod", Mode.label(mode), list) if verbose
    list.each { |path| Mode.apply(mode, path) } unless noop
  end

  def chmod_R(mode, list, noop: nil, verbose: nil, force: nil)
    list = Disk.paths(list)
    fu_report("chmod -R#{"f" if force}", Mode.label(mode), list) if verbose
    return if noop

    list.each { |root| Disk.walk(root) { |path| Disk.attempt(force) { Mode.apply(mode, path) } } }
  end

  def chown(user, group, list, noop: nil, verbose: nil)
    list = Disk.paths(list)
    fu_report("chown", group ? "#{user}:#{group}" : user || ":", list) if verbose
    list.each { |path| File.lchown(*Disk.owner_ids(user, group), path) } unless noop
  end

  def chown_R(user, group, list, noop: nil, verbose: nil, force: nil)
    list = Disk.paths(list)
    fu_report("chown -R#{"f" if force}", group ? "#{user}:#{group}" : user || ":", list) if verbose
    return if noop

    ids = Disk.owner_ids(user, group)
    list.each { |root| Disk.walk(root) { |path| Disk.attempt(force) { File.lchown(*ids, path) } } }
  end
end
