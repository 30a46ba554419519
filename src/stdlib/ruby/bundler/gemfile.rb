# Runs a Gemfile to list the gems that it names.
require "bundler/dependency"
require "bundler/sources"

module Bundler
  class Gemfile
    attr_reader :dependencies, :optional_groups

    def initialize(folder)
      @dependencies = []
      @optional_groups = []
      @git_options = %i[git github gist bitbucket gitlab]
      @folders = {}
      # What the enclosing blocks say about each gem within them.
      @context = { base: folder.to_s, groups: [], platforms: [], install_if: [] }
    end

    def eval_gemfile(file, text = nil)
      file = File.expand_path(file, @context[:base])
      raise GemfileNotFound, "#{file} not found" unless text || File.file?(file)

      within(base: File.dirname(file)) { run(text || Bundler.read_file(file), file) }
    end

    def gem(name, *requirements)
      options = requirements.last.is_a?(Hash) ? requirements.pop.transform_keys(&:to_sym) : {}
      @dependencies << Dependency.new(
        name.to_s, requirements,
        groups: @context[:groups] | symbols(options.values_at(:group, :groups)),
        platforms: @context[:platforms] | symbols(options.values_at(:platform, :platforms)),
        install_if: [*@context[:install_if], options.fetch(:install_if, true)],
        source: source_in(options) || @context[:source],
        require: options.fetch(:require, true)
      )
    end

    def gemspec(options = {})
      path = options[:path] || "."
      spec = only_spec(folder(path, options[:glob]), options[:name])
      gem(spec.name, path:, glob: options[:glob])
      group = options[:development_group] || :development
      spec.development_dependencies.each { gem(_1.name, *_1.requirements_list, group:) }
    end

    def group(*names, &)
      options = names.last.is_a?(Hash) ? names.pop.transform_keys(&:to_sym) : {}
      @optional_groups |= symbols(names) if options[:optional]
      within(groups: @context[:groups] | symbols(names), &)
    end

    def platforms(*names, &)
      within(platforms: @context[:platforms] | symbols(names), &)
    end
    alias platform platforms

    def install_if(*conditions, &)
      within(install_if: @context[:install_if] + conditions, &)
    end

    def env(condition, &)
      tests = condition.is_a?(Hash) ? condition : { condition => // }
      install_if(tests.all? { |name, wanted| wanted === ENV[name.to_s] }, &)
    end

    def path(path, options = {}, &)
      within(source: folder(path, options[:glob]), &)
    end

    def git(_address, _options = {}, &) = within(source: Git, &)
    alias github git

    def git_source(name)
      @git_options << name.to_sym
    end

    # Which server to fetch from, and for which Ruby, matters only when installing.
    def source(*, &) = within(source: nil, &)
    def ruby(*) = nil
    def plugin(*) = nil

    private

    def run(text, file) = instance_eval(text, file, 1)
    def symbols(names) = names.flatten.compact.map(&:to_sym)

    def within(**settings)
      outer = @context
      @context = outer.merge(settings)
      yield if block_given?
    ensure
      @context = outer
    end

    def source_in(options)
      return folder(options[:path], options[:glob]) if options[:path]

      Git if options.values_at(*@git_options).any?
    end

    def folder(path, glob)
      path = File.expand_path(path, @context[:base])
      @folders[[path, glob]] ||= Folder.new(path, glob)
    end

    def only_spec(folder, name)
      specs = name ? folder.specs_named(name.to_s) : folder.nearest_specs
      raise InvalidOption, "There are no gemspecs at #{folder}" if specs.empty?
      return specs.first if specs.uniq(&:name).one?

      raise InvalidOption, "There are multiple gemspecs at #{folder}. " \
                           "Please use the :name option to specify which one should be used"
    end
  end
end
