# The places on this disk where a bundle's gems are.
module Bundler
  # Marks a gem that comes from Git. The lock file says which checkout that is.
  Git = :git

  # A folder with gems in source form: a `path:`, the project itself, or a Git checkout.
  class Folder
    attr_reader :path
    alias to_s path

    def initialize(path, glob = nil)
      @path = path
      @glob = glob || "{,*,*/*}.gemspec"
    end

    def specs_named(name) = specs.select { _1.name == name }

    # Those whose gemspecs are least deep within the folder.
    def nearest_specs
      specs.group_by { _1.loaded_from.count("/") }.min_by(&:first)&.last || []
    end

    # For a gem that has no gemspec.
    def bare_spec(name, version)
      raise PathError, "The path `#{path}` does not exist." unless File.directory?(path)

      Gem::Specification.new(name, version) do |spec|
        spec.loaded_from = File.join(path, "#{name}.gemspec")
        spec.executables = Dir.glob("*", base: spec.bin_dir)
      end
    end

    private

    def specs
      @specs ||= begin
        files = Dir.glob(@glob, base: path).sort_by { [_1.count("/"), _1] }
        all = files.filter_map { Bundler.load_gemspec(File.join(path, _1)) }
        all.select { Gem::Platform.match_spec?(_1) }
      end
    end
  end

  # The folders that RubyGems or Bundler has installed gems into. Only the gemspecs that are asked
  # for are read.
  class Homes
    def initialize(homes)
      @homes = homes
    end

    # Newest release first. Of one version, the variant in plain Ruby comes first.
    def specs_named(name, version = nil)
      start = "#{name}-#{version}"
      files = gemspecs.select { |file, _| file.start_with?(start) && file[name.size + 1] =~ /\d/ }
      specs = files.filter_map { |file, folder, home| read(file, folder, home) }
      usable = specs.select { _1.name == name && Gem::Platform.match_spec?(_1) }
      usable.max_by(usable.size) do |spec|
        plain = spec.platform == Gem::Platform::RUBY
        [spec.version.prerelease? ? 0 : 1, spec.version, plain ? 1 : 0, -usable.index(spec)]
      end
    end

    def checkout(revision)
      @homes.each do |home|
        found = Dir.glob("bundler/gems/*-#{revision[0, 12]}", base: home).first
        return File.join(home, found) if found
      end
      nil
    end

    private

    def gemspecs
      @gemspecs ||= @homes.product(["", "/default"]).flat_map do |home, inner|
        folder = "#{home}/specifications#{inner}"
        Dir.glob("*.gemspec", base: folder).map { [_1, folder, home] }
      end
    end

    def read(file, folder, home)
      own_folder = File.join(home, "gems", File.basename(file, ".gemspec"))
      Gem::Specification.installed(File.join(folder, file), own_folder)
    end
  end
end
