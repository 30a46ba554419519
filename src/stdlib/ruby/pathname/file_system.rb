# The methods of Pathname that touch the file system.
class Pathname
  class << self
    def pwd = new(Dir.pwd)
    alias getwd pwd

    def glob(*args, **options, &block)
      paths = Dir.glob(*args, **options).map { |path| new(path) }
      block ? paths.each(&block) && nil : paths
    end

    def mktmpdir
      require "tmpdir"
      block_given? ? Dir.mktmpdir { |path| yield new(path) } : new(Dir.mktmpdir)
    end
  end

  %i[
    read binread readlines write binwrite open sysopen atime birthtime ctime mtime ftype stat lstat
    truncate rename blockdev? chardev? directory? executable? executable_real? exist? file?
    grpowned? owned? pipe? readable? readable_real? setgid? setuid? size size? socket? sticky?
    symlink? world_readable? world_writable? writable? writable_real? zero?
  ].each do |name|
    define_method(name) do |*args, **options, &block|
      File.public_send(name, @path, *args, **options, &block)
    end
  end

  def each_line(*args, **options, &block)
    File.foreach(@path, *args, **options, &block)
  end

  def chmod(mode) = File.chmod(mode, @path)
  def lchmod(mode) = File.lchmod(mode, @path)
  def chown(owner, group) = File.chown(owner, group, @path)
  def lchown(owner, group) = File.lchown(owner, group, @path)
  def utime(atime, mtime) = File.utime(atime, mtime, @path)
  def lutime(atime, mtime) = File.lutime(atime, mtime, @path)
  def make_link(existing) = File.link(existing, @path)
  def make_symlink(target) = File.symlink(target, @path)

  def readlink = self.class.new(File.readlink(@path))
  def realpath(*base) = self.class.new(File.realpath(@path, *base))
  def realdirpath(*base) = self.class.new(File.realdirpath(@path, *base))
  def expand_path(*base) = self.class.new(File.expand_path(@path, *base))

  def empty?
    directory? ? Dir.empty?(@path) : File.zero?(@path)
  end

  def mountpoint?
    own, above = lstat, parent.lstat
    own.dev != above.dev || own.ino == above.ino
  rescue Errno::ENOENT
    false
  end

  def mkdir(*mode) = Dir.mkdir(@path, *mode)
  def rmdir = Dir.rmdir(@path)
  def opendir(&block) = Dir.open(@path, &block)
  def entries = Dir.entries(@path).map { |name| self.class.new(name) }

  def each_entry(&block)
    block ? entries.each(&block) && nil : to_enum(:each_entry)
  end

  def each_child(with_directory = true, &block) = children(with_directory).each(&block)

  def children(with_directory = true)
    Dir.children(@path).map do |name|
      self.class.new(with_directory && @path != "." ? File.join(@path, name) : name)
    end
  end

  def glob(pattern, flags = 0, &block)
    paths = Dir.glob(pattern, flags, base: @path).map { |path| self + path }
    block ? paths.each(&block) && nil : paths
  end

  def find(ignore_error: true)
    return to_enum(:find, ignore_error:) unless block_given?
    require "find"
    Find.find(@path, ignore_error:) do |path|
      yield self.class.new(@path == "." ? path.delete_prefix("./") : path)
    end
  end

  def unlink
    directory? && !symlink? ? Dir.rmdir(@path) : File.unlink(@path)
  end
  alias delete unlink

  def mkpath(mode: nil)
    require "fileutils"
    FileUtils.mkdir_p(@path, mode:)
    self
  end

  def rmtree(noop: nil, verbose: nil, secure: nil)
    require "fileutils"
    FileUtils.rm_rf(@path, noop:, verbose:, secure:)
    self
  end
end
