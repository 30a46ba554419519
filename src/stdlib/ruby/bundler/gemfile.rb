# Runs a Gemfile to list the gems that it names.
module Bundler
  class Gemfile
    Entry = Struct.new(:name, :requirements, :groups, :features, :folder, :optional)

    attr_reader :entries

    def initialize(file)
      @entries = []
      @context = {}
      eval_gemfile(file)
    end

    def eval_gemfile(file)
      file = File.expand_path(file, @context[:base])
      raise GemfileNotFound, "#{file} not found" unless File.file?(file)

      within(base: File.dirname(file)) { instance_eval(File.read(file), file) }
    end

    def gem(name, *requirements, **options)
      options = @context.merge(options)
      platforms = Array(options[:platforms] || options[:platform])
      return unless platforms.empty? || platforms.any? { _1.start_with?("ruby", "mri") }

      groups = Array(options[:groups] || options[:group] || :default).map(&:to_sym)
      folder = options[:path] && File.expand_path(options[:path], options[:base])
      @entries << Entry.new(name, requirements, groups, options.fetch(:require, true), folder, options[:optional])
    end

    def gemspec(path: ".", name: "*", development_group: :development, **)
      Dir.glob(File.expand_path("#{path}/#{name}.gemspec", @context[:base])).each do |file|
        spec = Dir.chdir(File.dirname(file)) { Gem::Specification.load(file) }
        gem(spec.name, path:)
        spec.runtime_dependencies.each { gem(_1.name, *_1.requirements_list, require: false) }
        spec.development_dependencies.each { gem(_1.name, *_1.requirements_list, group: development_group) }
      end
    end

    def group(*names, optional: false, &) = within(group: [*@context[:group], *names], optional:, &)
    def platforms(*names, &) = within(platforms: names, &)
    alias platform platforms
    def path(folder, **, &) = within(path: folder, &)
    def install_if(*tests) = (yield if tests.all? { _1.respond_to?(:call) ? _1.call : _1 })

    # These say where to fetch gems from and for which Ruby, which matters only when installing.
    def source(*) = (yield if block_given?)
    alias git source
    alias github source
    def git_source(*) = nil
    alias ruby git_source
    alias plugin git_source

    private

    def within(**settings)
      outer, @context = @context, @context.merge(settings)
      yield
    ensure
      @context = outer
    end
  end
end
