# What libraries commonly ask of RubyGems. Finding and activating gems is done in Rust; nothing
# here installs one.
module Gem
  # The version that comes with Ruby 3.4, whose interface this follows.
  VERSION = "3.6.2"

  class Exception < RuntimeError; end
  class GemNotFoundException < Exception; end
  class InvalidSpecificationException < Exception; end

  class LoadError < ::LoadError
    attr_writer :name
    attr_accessor :requirement

    def name = @name || message[/'([^']+)'/, 1]
  end

  class MissingSpecError < LoadError; end
  class MissingSpecVersionError < MissingSpecError; end
  class ConflictError < LoadError; end

  require "rubygems/native"
  private_constant :Installed

  autoload :Dependency, "rubygems/dependency"
  autoload :Deprecate, "rubygems/deprecate"
  autoload :Platform, "rubygems/platform"
  autoload :Requirement, "rubygems/requirement"
  autoload :Specification, "rubygems/specification"
  autoload :Version, "rubygems/version"

  @bundle_homes = nil

  class << self
    def path = [*@bundle_homes, *Installed.homes].uniq
    def dir = path.first || user_dir
    def user_home = Dir.home
    def user_dir = File.join(data_home, "gem/ruby", ruby_api_version)
    def data_home = folder_named_by("XDG_DATA_HOME", ".local/share")
    def config_home = folder_named_by("XDG_CONFIG_HOME", ".config")
    def cache_home = folder_named_by("XDG_CACHE_HOME", ".cache")
    def state_home = folder_named_by("XDG_STATE_HOME", ".local/state")
    def bindir(home = dir) = File.join(home, "bin")
    alias default_path path
    alias default_dir dir

    def ruby = RbConfig.ruby
    def ruby_engine = RUBY_ENGINE
    def ruby_version = Version.new(RUBY_VERSION)
    def ruby_api_version = RUBY_VERSION.sub(/\d+\z/, "0")
    def rubygems_version = Version.new(VERSION)
    def platforms = [Platform::RUBY, Platform.local]
    def win_platform? = false
    def java_platform? = false
    def solaris_platform? = false
    def freebsd_platform? = RUBY_PLATFORM.include?("freebsd")
    def suffixes = ["", ".rb"]
    def path_separator = File::PATH_SEPARATOR
    def read_binary(path) = File.binread(path)
    def load_yaml = require("yaml")

    def loaded_specs
      Installed.active.to_h { |name, file, folder| [name, Specification.installed(file, folder)] }
    end

    # Looks again for installed gems. A bundle stays as it is.
    def refresh
      Installed.forget
      nil
    end
    alias clear_paths refresh

    def find_files(glob, check_load_path = true)
      files_in(Installed.gems, glob, check_load_path)
    end

    def find_latest_files(glob, check_load_path = true)
      files_in(Installed.gems.uniq(&:first), glob, check_load_path)
    end

    def try_activate(feature)
      spec = Specification.find_by_path(feature)
      spec&.activate
      !spec.nil?
    end

    def bin_path(name, executable = nil, *requirements)
      return bundler_command if name == "bundler"
      raise ArgumentError, "you must supply exec_name" unless executable

      spec_with_executable(name, executable, requirements).bin_file(executable)
    end

    def activate_bin_path(name, executable = nil, *requirements)
      return bundler_command if name == "bundler"

      spec_with_executable(name, executable, requirements).tap(&:activate).bin_file(executable)
    end

    def activate_and_load_bin_path(...) = load(activate_bin_path(...))

    # Every executable that RubyGems writes calls this, which is idle unless a Gemfile is asked for.
    def use_gemdeps(file = ENV["RUBYGEMS_GEMDEPS"])
      return if file.nil? || file.empty?

      ENV["BUNDLE_GEMFILE"] ||= File.expand_path(file) unless file == "-"
      require "bundler/setup"
    end

    # For Bundler: whether a built-in library stands in for the gem of this name.
    def built_in?(name) = Installed.built_in?(name)

    # For Bundler: makes these gems the active ones, and hides all others.
    def confine_to(specs, homes)
      dropped = Installed.active.flat_map(&:last)
      wanted = specs.flat_map(&:full_require_paths).select { File.directory?(_1) }
      specs.each { Specification.remember(_1) }
      Installed.confine(specs)
      @bundle_homes = homes
      $LOAD_PATH.replace(($LOAD_PATH - (dropped - wanted)) | wanted)
    end

    private

    def folder_named_by(variable, usual)
      ENV[variable]&.start_with?("/") ? ENV[variable] : File.join(user_home, usual)
    end

    def bundler_command = $LOAD_PATH.resolve_feature_path("bundler/exe").last

    def spec_with_executable(name, executable, requirements)
      specs = [loaded_specs[name], *Specification.find_all_by_name(name, *requirements)].compact
      found = specs.find { _1.executables.include?(executable) }
      return found if found

      if @bundle_homes && specs.empty?
        raise GemNotFoundException,
              "can't find executable #{executable} for gem #{name}. #{name} is not currently " \
              "included in the bundle, perhaps you meant to add it to your Gemfile?"
      end
      raise GemNotFoundException,
            "can't find gem #{Dependency.new(name, *requirements)} with executable #{executable}"
    end

    def files_in(gems, glob, check_load_path)
      folders = gems.flat_map(&:last)
      if check_load_path
        folders = [*$LOAD_PATH.map { File.expand_path(_1) }, *Installed.libraries, *folders]
      end
      paths = folders.uniq.flat_map do |folder|
        Dir.glob("#{glob}{,.rb}", base: folder).map { File.join(folder, _1) }
      end
      paths.select { File.file?(_1) }
    end
  end
end
