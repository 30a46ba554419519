# Tempfile: a file under a fresh name, which is removed at the latest when the program ends.
require "delegate"
require "tmpdir"

class Tempfile < DelegateClass(File)
  VERSION = "0.3.1"

  # The paths still to remove, each with the process that made it. A forked child leaves them alone.
  LEFT_OVER = {}
  private_constant :LEFT_OVER

  # A finalizer runs after every `at_exit` block, and test frameworks run whole suites inside those.
  ObjectSpace.define_finalizer(LEFT_OVER, proc do
    LEFT_OVER.each { |path, pid| FileUtils.rm_f(path) if pid == Process.pid }
  end)

  class << self
    def open(*args, **options)
      file = new(*args, **options)
      return file unless block_given?

      begin
        yield file
      ensure
        file.close
      end
    end

    def create(basename = "", directory = nil, mode: 0, anonymous: false, **options)
      file = nil
      flags = mode | File::RDWR | File::CREAT | File::EXCL
      path = Dir::Tmpname.create(basename, directory, **options) do |candidate, _, open_options|
        file = File.open(candidate, flags, **open_options, perm: 0o600)
      end
      file = without_name(file, options.except(:max_try)) if anonymous
      return file unless block_given?

      begin
        yield file
      ensure
        file.close
        FileUtils.rm_f(path) unless anonymous
      end
    end

    private

    def without_name(file, options)
      File.unlink(file.path)
      file.autoclose = false
      File.new(file.fileno, File::RDWR, **options, path: File.join(File.dirname(file.path), ""))
    end
  end

  def initialize(basename = "", directory = nil, mode: 0, **options)
    warn "Tempfile.new doesn't call the given block.", uplevel: 1 if defined?(yield)
    super(Tempfile.create(basename, directory, mode: mode, **options))
    @mode = (mode | File::RDWR) & ~(File::CREAT | File::EXCL)
    @__options = options.except(:max_try, :perm)
    @__path = __getobj__.path
    LEFT_OVER[@__path] = Process.pid
  end

  def path = (@__path if LEFT_OVER.key?(@__path))

  def open
    __getobj__.close
    __setobj__(File.open(@__path, @mode, **@__options))
  end

  def close(unlink_now = false)
    __getobj__.close
    unlink if unlink_now
  end

  def close! = close(true)

  def unlink
    return unless LEFT_OVER.delete(@__path)
    FileUtils.rm_f(@__path)
    true
  end
  alias delete unlink

  def size
    closed? ? File.size(@__path) : __getobj__.size
  end
  alias length size

  def inspect = "#<#{self.class}:#{path}#{" (closed)" if closed?}>"
  alias to_s inspect

  protected

  def _close = __getobj__.close
end
