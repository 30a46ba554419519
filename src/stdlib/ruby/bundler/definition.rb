# A Gemfile with its lock file and settings: which gems it asks for, and which could serve.
require "bundler/gemfile"
require "bundler/selection"

module Bundler
  class Definition
    def self.build(gemfile, lockfile, _unlock = nil)
      dsl = Gemfile.new(File.dirname(File.expand_path(gemfile)))
      dsl.eval_gemfile(File.expand_path(gemfile))
      locked = LockfileParser.new(Bundler.read_file(lockfile)) if lockfile && File.file?(lockfile)
      new(dsl, locked, gemfile)
    end

    # `gemfile` is nil for one that is written within a script.
    attr_reader :dependencies, :locked_gems, :gemfile

    def initialize(dsl, locked_gems, gemfile)
      @dependencies = dsl.dependencies
      @optional_groups = dsl.optional_groups
      @locked_gems = locked_gems
      @gemfile = gemfile
      @locked = (locked_gems&.specs || []).group_by(&:name)
      @installed = Homes.new(homes + Gem.path)
      @candidates = {}
      @checkouts = {}
    end

    def groups = dependencies.flat_map(&:groups).uniq
    def current_dependencies = dependencies.select(&:should_include?)
    def requested_dependencies = dependencies_for([])
    def specs = specs_for([])
    alias requested_specs specs

    # No groups means all that the settings do not leave out.
    def dependencies_for(groups)
      groups = groups.empty? ? requested_groups : groups.map(&:to_sym)
      dependencies.select { _1.groups.intersect?(groups) && _1.should_include? }
    end

    def specs_for(groups, chosen = [])
      Selection.new(self).complete(chosen, dependencies_for(groups))
    end

    # Where `bundle install` was told to put the gems, if not with the system's. There is a folder
    # for each version of Ruby that has installed them.
    def homes
      settings = Bundler.settings
      path = settings[:path] || ("vendor/bundle" if settings[:deployment])
      return [] if path.nil? || gemfile.nil? || settings["path.system"]

      base = File.expand_path(path, File.dirname(gemfile))
      versions = Dir.glob("ruby/*", base:).sort_by { _1.scan(/\d+/).map(&:to_i) }.reverse
      [*versions.map { File.join(base, _1) }, base]
    end

    # The specifications that could serve for a name, best first.
    def candidates(name)
      @candidates[name] ||= from_folder(name) || built_in(name) || installed(name)
    end

    # The lock file's entry, unless the Gemfile has since come to ask for another version.
    def locked(name)
      variants = @locked.fetch(name, [])
      entry = variants.find { Gem::Platform.match_spec?(_1) } || variants.first
      return entry if entry.nil? || named(name).all? { _1.matches_spec?(entry) }
      return unless Bundler.frozen_bundle?

      raise ProductionError, "The Gemfile asks for another version of #{name} than the lockfile " \
                             "has, and frozen mode is set. Run `bundle install` elsewhere."
    end

    private

    def requested_groups
      settings = Bundler.settings
      return settings[:only] unless settings[:only].empty?

      groups - ((settings[:without] | @optional_groups) - settings[:with])
    end

    def named(name) = dependencies.select { _1.name == name && _1.current_platform? }

    # A gem that the Gemfile does not name may lie beside one that it does.
    def from_folder(name)
      source = named(name).filter_map(&:source).first
      origin = @locked[name]&.first&.source
      if source == Git || (source.nil? && named(name).empty? && origin&.kind == "GIT")
        source = checkout(name, origin)
      end
      return specs_in(source, name) if source
      return if origin&.kind == "GEM"

      folders = dependencies.select(&:current_platform?).map(&:source).grep(Folder).uniq
      folders.lazy.map { _1.specs_named(name) }.find(&:any?)
    end

    def specs_in(folder, name)
      specs = folder.specs_named(name)
      return specs if specs.any?

      written = named(name).map { _1.requirement.requirements.dig(0, 1) }.first
      [folder.bare_spec(name, locked(name)&.version || written)]
    end

    def checkout(name, origin)
      path = Bundler.settings["local.#{name}"]&.then { File.expand_path(_1) }
      path ||= @installed.checkout(origin.revision) if origin&.revision
      unless path
        raise GemNotFound, "The Git repository of #{name} is not checked out. " \
                           "Run `bundle install` to install missing gems."
      end
      @checkouts[path] ||= Folder.new(path, origin&.options&.[]("glob"))
    end

    # A built-in library stands in for whichever version is asked for. It has no files to add.
    def built_in(name)
      return unless Gem.built_in?(name)

      version = locked(name)&.version || @installed.specs_named(name).first&.version || "0"
      spec = Gem::Specification.new(name, name == "bundler" ? VERSION : version)
      spec.require_paths = []
      spec.loaded_from = "<balas>/specifications/default/#{spec.spec_name}"
      spec.metadata["built_in"] = "true"
      [spec]
    end

    def installed(name)
      version = locked(name)&.version
      @installed.specs_named(name, version).select { version.nil? || _1.version == version }
    end
  end
end
