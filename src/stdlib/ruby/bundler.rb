# The part of Bundler that runs a project: it activates the gems that a Gemfile names, at the
# versions in its lock file, and hides the others. It fetches, installs and writes nothing.
require "pathname"
require "bundler/version"
require "bundler/errors"
require "bundler/environment"

module Bundler
  autoload :Definition, "bundler/definition"
  autoload :GemHelper, "bundler/gem_helper"
  autoload :Gemfile, "bundler/gemfile"
  autoload :LazySpecification, "bundler/lockfile_parser"
  autoload :LockfileParser, "bundler/lockfile_parser"
  autoload :Runtime, "bundler/runtime"
  autoload :Settings, "bundler/settings"
  autoload :UI, "bundler/ui"

  ORIGINAL_ENV = Environment.original.freeze

  class << self
    attr_writer :ui

    def default_gemfile
      @default_gemfile ||= find_gemfile or raise GemfileNotFound, "Could not locate Gemfile"
    end

    def default_lockfile
      return root + "gems.locked" if default_gemfile.basename.to_s == "gems.rb"

      Pathname("#{default_gemfile}.lock")
    end

    def gemfile? = !(@default_gemfile || find_gemfile).nil?
    def root = default_gemfile.dirname
    def app_config_path = Settings.local_folder(root)
    def bundle_path = Pathname(definition.homes.first || Gem.dir)
    def install_path = bundle_path + "bundler/gems"
    def user_home = Pathname(Gem.user_home)
    def bundler_major_version = VERSION.to_i
    def frozen_bundle? = settings[:frozen] || settings[:deployment] || false
    def read_file(file) = File.read(file, encoding: "UTF-8")
    def locked_gems = definition.locked_gems
    def ui = @ui ||= UI::Shell.new

    def settings
      @settings ||= Settings.new(gemfile? ? root : Pathname.pwd)
    end

    def definition
      @definition ||= Definition.build(default_gemfile, default_lockfile)
    end

    def load
      @load ||= Runtime.new(definition)
    end
    alias environment load

    def setup(*groups) = load.setup(*groups)
    def require(*groups) = load.require(*groups)

    # Forgets what has been read, so that another Gemfile can be.
    def reset!
      @default_gemfile = @settings = @definition = @load = nil
    end

    # A gemspec may read files beside it, so it runs in its own folder.
    def load_gemspec(file, _validate = false)
      file = File.expand_path(file)
      Dir.chdir(File.dirname(file)) { Gem::Specification.load(file) }
    end
    alias load_gemspec_uncached load_gemspec

    # The path of a command, if there is one.
    def which(command)
      folders = command.include?("/") ? ["."] : ENV["PATH"].to_s.split(":")
      paths = folders.map { File.absolute_path(command, _1) }
      paths.find { File.file?(_1) && File.executable?(_1) }
    end

    def original_env = ORIGINAL_ENV.dup
    def unbundled_env = Environment.without_bundler(original_env)
    def with_original_env(&) = Environment.with(original_env, &)
    def with_unbundled_env(&) = Environment.with(unbundled_env, &)
    def original_system(...) = with_original_env { Kernel.system(...) }
    def original_exec(...) = with_original_env { Kernel.exec(...) }
    def unbundled_system(...) = with_unbundled_env { Kernel.system(...) }
    def unbundled_exec(...) = with_unbundled_env { Kernel.exec(...) }
    alias clean_env unbundled_env
    alias with_clean_env with_unbundled_env
    alias clean_system unbundled_system
    alias clean_exec unbundled_exec

    private

    def find_gemfile
      named = ENV["BUNDLE_GEMFILE"].to_s
      return Pathname(named).expand_path unless named.empty?

      nearest = Pathname.pwd.ascend.flat_map { [_1 + "gems.rb", _1 + "Gemfile"] }.find(&:file?)
      folder = nearest&.dirname || Pathname.pwd
      configured = Settings.new(folder)[:gemfile].to_s
      configured.empty? ? nearest : folder + configured
    end
  end
end
