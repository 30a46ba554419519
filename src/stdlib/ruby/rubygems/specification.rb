# What a `.gemspec` file says, and looking up the installed ones.
module Gem
  class Specification
    LISTS = %i[authors cert_chain dependencies executables extensions extra_rdoc_files files
               licenses rdoc_options require_paths requirements test_files].freeze
    FIRST_OF_LIST = {
      author: :authors, license: :licenses, executable: :executables,
      require_path: :require_paths, test_file: :test_files
    }.freeze
    private_constant :LISTS, :FIRST_OF_LIST

    @by_file = {}

    class << self
      include Enumerable

      def load(file)
        return unless File.file?(file)

        spec = eval(File.read(file, encoding: "UTF-8"), TOPLEVEL_BINDING.dup, file.to_s)
        spec.tap { _1.loaded_from = File.expand_path(file) } if spec.is_a?(Specification)
      end

      # The one Specification of an installed gem.
      def installed(file, folder)
        @by_file[file] ||= load(file)&.tap { _1.full_gem_path = folder }
      end

      def remember(spec)
        @by_file[spec.loaded_from] = spec
      end

      def each(&)
        Installed.gems.filter_map { |_, file, folder| installed(file, folder) }.each(&)
      end

      def all_names = map(&:full_name)
      def find_by_path(feature) = find { _1.contains_requirable_file?(feature) }
      def dirs = Gem.path.map { File.join(_1, "specifications") }
      def reset = Gem.refresh
      alias stubs to_a

      def latest_specs(prerelease = false)
        select { prerelease || !_1.version.prerelease? }.uniq(&:name)
      end

      def find_all_by_name(name, *requirements)
        requirement = Requirement.create(*requirements)
        named = Installed.gems.filter_map do |own, file, folder|
          installed(file, folder) if own == name
        end
        named.select { requirement.satisfied_by?(_1.version) }
      end

      def stubs_for(name) = find_all_by_name(name)

      def find_by_name(name, *requirements)
        specs = find_all_by_name(name, *requirements)
        specs.find(&:activated?) || specs.first or
          raise MissingSpecError, "Could not find '#{name}' " \
                                  "(#{Requirement.create(*requirements)}) " \
                                  "among #{Installed.gems.size} total gem(s)"
      end
    end

    attr_accessor :name, :summary, :description, :email, :homepage, :metadata, :platform, :bindir,
                  :date, :loaded_from, :post_install_message, :rubygems_version,
                  :specification_version, :installed_by_version, :signing_key, :autorequire,
                  :has_rdoc, :rubyforge_project, :default_executable, :original_platform
    attr_reader :version, :required_ruby_version, :required_rubygems_version, *LISTS
    attr_writer :full_gem_path

    LISTS.each do |list|
      define_method(:"#{list}=") { |items| instance_variable_set(:"@#{list}", Array(items)) }
    end

    FIRST_OF_LIST.each do |one, list|
      define_method(one) { public_send(list).first }
      define_method(:"#{one}=") { |item| public_send(:"#{list}=", [item]) }
    end

    def initialize(name = nil, version = nil)
      LISTS.each { instance_variable_set(:"@#{_1}", []) }
      @name = name
      @metadata = {}
      @platform = Platform::RUBY
      @bindir = "bin"
      @require_paths = ["lib"]
      @required_ruby_version = @required_rubygems_version = Requirement.default
      self.version = version
      yield self if block_given?
    end

    def version=(version)
      @version = Version.create(version)
    end

    def required_ruby_version=(requirement)
      @required_ruby_version = Requirement.create(requirement)
    end

    def required_rubygems_version=(requirement)
      @required_rubygems_version = Requirement.create(requirement)
    end

    def add_dependency(name, *requirements)
      dependencies << Dependency.new(name, *requirements)
    end
    alias add_runtime_dependency add_dependency

    def add_development_dependency(name, *requirements)
      add_dependency(name, *requirements, :development)
    end

    def runtime_dependencies = dependencies.select(&:runtime?)
    def development_dependencies = dependencies.reject(&:runtime?)

    def full_name
      [name, version, (platform unless platform == Platform::RUBY)].compact.join("-")
    end

    def file_name = "#{full_name}.gem"
    def spec_name = "#{full_name}.gemspec"
    def full_gem_path = @full_gem_path || File.dirname(loaded_from)
    alias gem_dir full_gem_path
    def base_dir = File.dirname(full_gem_path, 2)
    def datadir = File.join(full_gem_path, "data", name)
    def full_require_paths = require_paths.map { File.expand_path(_1, full_gem_path) }
    alias load_paths full_require_paths

    def lib_dirs_glob
      folders = require_paths.one? ? require_path : "{#{require_paths.join(",")}}"
      "#{full_gem_path}/#{folders}"
    end

    def matches_for_glob(glob) = Dir.glob(File.join(lib_dirs_glob, glob))
    def bin_dir = File.join(full_gem_path, bindir.to_s)
    def bin_file(name) = File.join(bin_dir, name)
    def default_gem? = File.basename(File.dirname(loaded_from.to_s)) == "default"
    def activate = gem(name, version)
    def activated? = Installed.active.any? { |_, file| file == loaded_from }
    def satisfies_requirement?(dependency) = dependency.matches_spec?(self)
    def to_spec = self
    def to_s = "#<Gem::Specification name=#{name} version=#{version}>"
    alias inspect to_s

    def contains_requirable_file?(feature)
      full_require_paths.product(Gem.suffixes).any? do |folder, suffix|
        File.file?("#{folder}/#{feature}#{suffix}")
      end
    end
  end
end
