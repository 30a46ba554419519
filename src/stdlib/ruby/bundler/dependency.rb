# One `gem` line of a Gemfile.
module Bundler
  class Dependency < Gem::Dependency
    # Gems for C Ruby count as ours, since most of them are plain Ruby.
    OWN_PLATFORM = /\A(ruby|mri)(_#{RUBY_VERSION.split(".").first(2).join})?\z/
    private_constant :OWN_PLATFORM

    # `source` is a Folder or Git, and nil for a gem that is installed in the usual way.
    # `autorequire` is nil where the gem's name is what to require.
    attr_reader :groups, :platforms, :source, :autorequire

    def initialize(name, requirements, options = {})
      super(name, *requirements)
      @groups = options[:groups].to_a.empty? ? [:default] : options[:groups]
      @platforms = options[:platforms].to_a
      @source = options[:source]
      @conditions = options[:install_if].to_a
      features = options.fetch(:require, true)
      @autorequire = Array(features || []).map { _1 == true ? name : _1 } unless features == true
    end

    def current_platform? = platforms.empty? || platforms.any?(OWN_PLATFORM)

    def only_for_cruby?
      own = platforms.grep(OWN_PLATFORM)
      own.any? && own.all?(/\Amri/)
    end

    def should_include?
      current_platform? && @conditions.all? { _1.respond_to?(:call) ? _1.call : _1 }
    end
  end
end
