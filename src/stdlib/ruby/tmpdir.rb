# Dir.tmpdir and Dir.mktmpdir, and the making of unused names.
require "etc"
require "fileutils"

class Dir
  def self.tmpdir
    candidates = %w[TMPDIR TMP TEMP].to_h { |name| [name, ENV[name]] }
    candidates.update("/tmp" => "/tmp", "." => ".")
    candidates.each do |source, path|
      next if path.nil? || path.empty? || !File.exist?(path)
      problem =
        if !File.directory?(path) then "is not a directory"
        elsif !File.writable?(path) then "is not writable"
        elsif File.world_writable?(path) && !File.sticky?(path) then "is world-writable"
        end
      return File.expand_path(path) unless problem
      warn "#{source} #{problem}: #{File.expand_path(path)}"
    end
    raise ArgumentError, "could not find a temporary directory"
  end

  def self.mktmpdir(affixes = nil, parent = nil, **options)
    path = Tmpname.create(affixes || "d", parent, **options) { |candidate| mkdir(candidate, 0o700) }
    return path unless block_given?

    begin
      yield path.dup
    ensure
      FileUtils.remove_entry(path)
    end
  end

  module Tmpname
    module_function

    def tmpdir = Dir.tmpdir

    # Yields fresh paths until the block does not find one taken, and returns that path.
    def create(affixes, parent = nil, max_try: nil, **options)
      directory = parent ? File.path(parent) : tmpdir
      raise ArgumentError, "empty parent path" if directory.empty?

      prefix, suffix = affixes
      prefix, suffix = { prefix: prefix, suffix: suffix || "" }.map do |role, text|
        string = String.try_convert(text)
        raise ArgumentError, "unexpected #{role}: #{text.inspect}" unless string

        string.delete("^,-.0-9A-Z_a-z~")
      end
      (0...max_try).each do |attempt|
        noise = Random.urandom(4).unpack1("L").to_s(36)
        unique = [Time.now.strftime("%Y%m%d"), Process.pid, noise, attempt.nonzero?]
        path = File.join(directory, "#{prefix}#{unique.compact.join("-")}#{suffix}")
        yield path, attempt.nonzero?, options, parent
        return path
      rescue Errno::EEXIST
        next
      end
      raise "cannot generate temporary name using '#{affixes}' under '#{directory}'"
    end
  end
end
