# Reads a `Gemfile.lock`: sections that start at the margin, whose lines mean what their
# indentation says.
module Bundler
  # A gem as the lock file gives it, which need not be installed.
  LazySpecification = Struct.new(:name, :version, :platform, :source, :dependencies) do
    def full_name = [name, version, *(platform unless platform == Gem::Platform::RUBY)].join("-")
    def to_s = "#{name} (#{full_name.delete_prefix("#{name}-")})"
  end

  class LockfileParser
    # `kind` is the section's title: GEM, GIT or PATH.
    Source = Struct.new(:kind, :options) do
      def revision = options["revision"]
      def to_s = options["remote"].to_s
    end

    attr_reader :sources, :specs, :dependencies, :platforms, :bundler_version, :ruby_version

    def initialize(text)
      if text.match?(/^(<{7}|={7}|>{7})/)
        raise LockfileError, "Your lockfile contains merge conflicts.\n" \
                             "Run `git checkout HEAD -- Gemfile.lock` first to get a clean lock."
      end
      @sources = []
      @specs = []
      @dependencies = {}
      @platforms = []
      lines = text.lines.map(&:rstrip).reject(&:empty?)
      lines.slice_before(/\A\S/).each { |title, *body| read_section(title, body) }
    rescue ArgumentError => error
      raise LockfileError, "Your lockfile is unreadable: #{error.message}"
    end

    private

    def read_section(title, lines)
      case title
      when "GEM", "GIT", "PATH", "PLUGIN SOURCE" then read_source(title, lines)
      when "DEPENDENCIES" then @dependencies = lines.map { dependency(_1) }.to_h { [_1.name, _1] }
      when "PLATFORMS" then @platforms = lines.map { platform(_1.strip) }
      when "RUBY VERSION" then @ruby_version = lines.first&.strip
      when "BUNDLED WITH" then @bundler_version = Gem::Version.create(lines.first)
      end
    end

    def read_source(kind, lines)
      options, gems = lines.partition { _1.match?(/\A {2}\S/) }
      source = Source.new(kind, options.join("\n").scan(/^ *(\w+): (.*)/).to_h)
      @sources << source
      gems.slice_before(/\A {4}\S/).each do |line, *needs|
        name, version, variant = line.match(/(\S+) \(([^-)]+)(?:-(.+))?\)/)&.captures
        raise ArgumentError, "#{line.strip} has no version" unless name

        @specs << LazySpecification.new(name, Gem::Version.new(version), platform(variant), source,
                                        needs.map { dependency(_1) })
      end
    end

    def platform(name)
      name.nil? || name == Gem::Platform::RUBY ? Gem::Platform::RUBY : Gem::Platform.new(name)
    end

    def dependency(line)
      Gem::Dependency.new(line[/[^\s!]+/], *line[/\((.*)\)/, 1]&.split(", "))
    end
  end
end
