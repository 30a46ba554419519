# Puts a bundle into effect in this process and in its children.
module Bundler
  class Runtime
    def initialize(definition)
      @definition = definition
      @active = []
    end

    def specs = @definition.specs
    alias gems specs
    alias requested_specs specs
    def dependencies = @definition.dependencies
    def current_dependencies = @definition.current_dependencies

    # Each call adds its groups to those of the calls before.
    def setup(*groups)
      specs = @definition.specs_for(groups.flatten, @active) | @definition.candidates("bundler")
      check_against_loaded(specs - @active)
      Gem.confine_to(@active = specs, @definition.homes)
      Environment.enter(@definition.gemfile) if @definition.gemfile
      commands = @definition.homes.map { Gem.bindir(_1) }
      Environment.put_first_on_path(commands.select { Dir.exist?(_1) })
      self
    end

    def require(*groups)
      groups = groups.empty? ? [:default] : groups.flatten
      setup(*groups)
      @definition.dependencies_for(groups).each { require_gem(_1) }
    end

    private

    def check_against_loaded(specs)
      loaded = Gem.loaded_specs
      specs.each do |spec|
        earlier = loaded[spec.name]
        next if earlier.nil? || earlier.version == spec.version

        raise Gem::LoadError,
              "You have already activated #{spec.name} #{earlier.version}, but your Gemfile " \
              "requires #{spec.name} #{spec.version}. Prepending `bundle exec` to your command " \
              "may solve this."
      end
    end

    def require_gem(dependency)
      return if needs_cruby?(dependency)
      return dependency.autorequire.each { Kernel.require(_1) } if dependency.autorequire

      [dependency.name, dependency.name.tr("-", "/")].any? { require_if_present(_1) }
    end

    # As in `gem "byebug", platforms: :mri`: the project runs without it on other Rubies.
    def needs_cruby?(dependency)
      dependency.only_for_cruby? && @active.find { _1.name == dependency.name }.extensions.any?
    end

    def require_if_present(feature)
      Kernel.require(feature)
      true
    rescue LoadError => error
      # A message that goes on after the name says why a file that exists cannot be loaded.
      raise unless error.path == feature && error.message.end_with?(feature)
    end
  end
end
