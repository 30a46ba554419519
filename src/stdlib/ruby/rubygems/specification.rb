# What a `.gemspec` file says, and looking up the installed ones.
module Gem
  class Specification
    LISTS = %i[authors cert_chain dependencies executables extensions extra_rdoc_files files licenses rdoc_options
               requirements test_files].freeze
    private_constant :LISTS

    class << self
      include Enumerable

      def load(file)
        return unless File.file?(file)

        spec = eval(File.read(file, encoding: "UTF-8"), TOPLEVEL_BINDING.dup, file)
        spec.tap { _1.loaded_from = File.expand_path(file) } if spec.is_a?(Specification)
      end

      def installed(file, folder) = (@installed ||= {})[file] ||= load(file)&.tap { _1.full_gem_path = folder }

      def each(&) = Installed.gems.filter_map { |_, file, folder| installed(file, folder) }.each(&)
      def all_names = map(&:full_name)
      def latest_specs(prerelease = false) = select { prerelease || !_1.version.prerelease? }.uniq(&:name)
      def find_by_path(feature) = find { _1.contains_requirable_file?(feature) }
      def dirs = Gem.path.map { File.join(_1, "specifications") }
      alias stubs to_a

      def find_all_by_name(name, *requirements)
        requirement = Requirement.create(*requirements)
        Installed.gems.filter_map { |own, file, folder| installed(file, folder) if own == name }
                 .select { requirement.satisfied_by?(_1.version) }
      end

      def find_by_name(name, *requirements)
        specs = find_all_by_name(name, *requirements)
        specs.find(&:activated?) || specs.first or
          raise MissingSpecError, "Could not find '#{name}' (#{Requirement.create(*requirements)}) " \
                                  "among #{Installed.gems.size} total gem(s)"
      end
    end

    attr_accessor :name, :summary, :description, :email, :homepage, :metadata, :platform, :bindir, :require_paths,
                  :date, :loaded_from, :post_install_message, :rubygems_version, :specification_version,
                  :installed_by_version, :signing_key, :autorequire, :has_rdoc, :rubyforge_project,
                  :default_executable, :original_platform
    attr_reader :version, :required_ruby_version, :required_rubygems_version, *LISTS
    attr_writer :full_gem_path

    LISTS.each { |list| define_method(:"#{list}=") { |items| instance_variable_set(:"@#{list}", Array(items)) } }

    { author: :authors, license: :licenses, executable: :executables, require_path: :require_paths }.each do |one, list|
      define_method(one) { public_send(list).first }
      define_method(:"#{one}=") { |item| public_send(:"#{list}=", [item]) }
    end

    def initialize(name = nil, version = nil)
      LISTS.each { instance_variable_set(:"@#{_1}", []) }
      @name, @metadata, @platform, @bindir, @require_paths = name, {}, Platform::RUBY, "bin", ["lib"]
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

    def add_dependency(name, *requirements) = dependencies << Dependency.new(name, *requirements)
    alias add_runtime_dependency add_dependency
    def add_development_dependency(name, *requirements) = add_dependency(name, *requirements, :development)
    def runtime_dependencies = dependencies.select(&:runtime?)
    def development_dependencies = dependencies.reject(&:runtime?)

    def full_name = [name, version, (platform unless platform == Platform::RUBY)].compact.join("-")
    def full_gem_path = @full_gem_path || File.dirname(loaded_from)
    alias gem_dir full_gem_path
    def base_dir = File.dirname(full_gem_path, 2)
    def full_require_paths = require_paths.map { File.expand_path(_1, full_gem_path) }
    def lib_dirs_glob = "#{full_gem_path}/#{require_paths.one? ? require_path : "{#{require_paths.join(",")}}"}"
    def matches_for_glob(glob) = Dir.glob(File.join(lib_dirs_glob, glob))
    def bin_dir = File.join(full_gem_path, bindir)
    def bin_file(name) = File.join(bin_dir, name)
    def default_gem? = File.basename(File.dirname(loaded_from.to_s)) == "default"
    def activate = gem(name, version)
    def activated? = Installed.active.any? { |_, file| file == loaded_from }
    def to_spec = self
    def to_s = "#<Gem::Specification name=#{name} version=#{version}>"
    alias inspect to_s

    def contains_requirable_file?(feature)
      full_require_paths.product(Gem.suffixes).any? { |folder, suffix| File.file?("#{folder}/#{feature}#{suffix}") }
    end
  end
end
