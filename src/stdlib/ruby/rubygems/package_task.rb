# Lets a Rakefile that packages a gem load. Building the gem is left to the user's own Ruby.
require "rake"
require "rake/packagetask"

module Gem
  class PackageTask < Rake::PackageTask
    attr_accessor :gem_spec

    def initialize(gem_spec)
      super(gem_spec.name, gem_spec.version.to_s, &nil)
      @gem_spec = gem_spec
      package_files.include(gem_spec.files)
      return unless block_given?

      yield self
      define
    end

    def define
      super
      desc "Build the gem file #{gem_spec.file_name}"
      task(:gem) { abort "balas: run `rake gem` with your own Ruby; balas does not build gems" }
      task package: :gem
    end
  end
end
