# The Rake tasks that build and release a gem. They exist so that a Rakefile can list and extend
# them; running one is left to the user's own Ruby.
require "bundler"
require "rake"

module Bundler
  class GemHelper
    include Rake::DSL

    class << self
      attr_accessor :instance

      def install_tasks(options = {}) = new(options[:dir], options[:name]).install
      def gemspec = instance.gemspec.tap { yield _1 if block_given? }

      def tag_prefix=(prefix)
        instance.tag_prefix = prefix
      end
    end

    attr_reader :base, :spec_path, :gemspec
    attr_writer :tag_prefix

    def initialize(base = nil, name = nil)
      @base = File.expand_path(base || ".")
      files = Dir.glob("#{name || "{,*}"}.gemspec", base: @base)
      unless files.one?
        raise "Unable to determine name from existing gemspec. " \
              "Use :name => 'gemname' in #install_tasks to manually set it."
      end
      @spec_path = File.join(@base, files.first)
      @gemspec = Bundler.load_gemspec(@spec_path)
    end

    def install
      descriptions.each do |name, description|
        desc description if description
        task(name, name == "release" ? [:remote] : []) do
          abort "balas: run `rake #{name}` with your own Ruby; balas does not build gems"
        end
      end
      GemHelper.instance = self
    end

    private

    def descriptions
      file = gemspec.file_name
      host = gemspec.metadata["allowed_push_host"] || "rubygems.org"
      {
        "build" => "Build #{file} into the pkg directory",
        "build:checksum" => "Generate SHA512 checksum of #{file} into the checksums directory",
        "install" => "Build and install #{file} into system gems",
        "install:local" => "Build and install #{file} into system gems without network access",
        "release" => "Create tag #{@tag_prefix}v#{gemspec.version} and build and push #{file} " \
                     "to #{host}",
        "release:guard_clean" => nil,
        "release:source_control_push" => nil,
        "release:rubygem_push" => nil
      }
    end
  end
end
