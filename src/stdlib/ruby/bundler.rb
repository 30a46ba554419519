# Activates the gems that a Gemfile names, at the versions in its lock file.
# It resolves and installs nothing, and does not hide the gems that the Gemfile leaves out.
require "pathname"
require "bundler/gemfile"

module Bundler
  class BundlerError < StandardError; end
  class GemfileNotFound < BundlerError; end
  class GemNotFound < BundlerError; end

  class << self
    def default_gemfile
      return Pathname(ENV["BUNDLE_GEMFILE"]).expand_path unless ENV["BUNDLE_GEMFILE"].to_s.empty?

      Pathname.pwd.ascend.flat_map { [_1 + "Gemfile", _1 + "gems.rb"] }.find(&:file?) or
        raise GemfileNotFound, "Could not locate Gemfile"
    end

    def default_lockfile
      default_gemfile.basename.to_s == "gems.rb" ? root + "gems.locked" : Pathname("#{default_gemfile}.lock")
    end

    def root = default_gemfile.dirname

    def setup(*groups)
      entries_in(groups).each { activate(_1.name, _1.requirements, _1.folder) }
      self
    end

    def require(*groups)
      groups = [:default] if groups.empty?
      setup(*groups)
      entries_in(groups).each do |entry|
        next Array(entry.features || []).each { Kernel.require(_1) } unless entry.features == true

        [entry.name, entry.name.tr("-", "/")].any? { require_if_present(_1) }
      end
    end

    private

    def entries_in(groups)
      @entries ||= Gemfile.new(default_gemfile.to_s).entries
      @entries.select { groups.empty? ? !_1.optional : _1.groups.intersect?(groups.map(&:to_sym)) }
    end

    def require_if_present(feature)
      Kernel.require(feature)
      true
    rescue LoadError => error
      raise unless error.path == feature
    end

    # For each gem in the lock file: its version, what it depends on, and the revision if it comes from Git.
    def locked
      @locked ||= (default_lockfile.file? ? default_lockfile.read : "").split(/^(?=\S)/).flat_map do |section|
        revision = section[/^  revision: (\h{12})/, 1]
        section.scan(/^ {4}(\S+) \(([^-)]+).*\n((?: {6}.*\n)*)/).map do |name, version, needs|
          [name, [version, needs.scan(/^ +(\S+)/).flatten, revision]]
        end
      end.to_h
    end

    def activate(name, requirements = [], folder = nil)
      return unless (@activated ||= Set.new).add?(name)

      version, needs, revision = locked[name]
      needs&.each { |needed| activate(needed, [], @entries.find { _1.name == needed }&.folder) }
      folder ||= checkout(name, revision) if revision
      return gem(name, *(version || requirements)) unless folder

      spec = Gem::Specification.load(File.join(folder, "#{name}.gemspec"))
      $LOAD_PATH.unshift(*(spec&.full_require_paths || File.join(folder, "lib")))
    rescue Gem::LoadError => error
      raise GemNotFound, "#{error.message}. Run `bundle install` to install what #{default_gemfile} needs."
    end

    def checkout(name, revision)
      Gem.path.flat_map { Dir.glob("#{_1}/bundler/gems/*-#{revision}") }.first or
        raise Gem::LoadError, "The Git repository of #{name} is not checked out"
    end
  end
end
