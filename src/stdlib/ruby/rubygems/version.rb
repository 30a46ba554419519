# A gem's version, such as 1.2.0 or 2.0.rc1.
module Gem
  class Version
    include Comparable

    VERSION_PATTERN = '[0-9]+(?>\.[0-9a-zA-Z]+)*(-[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?'
    ANCHORED_VERSION_PATTERN = /\A\s*(#{VERSION_PATTERN})?\s*\z/

    def self.correct?(version) = ANCHORED_VERSION_PATTERN.match?(version.to_s)
    def self.create(input) = input.nil? || input.is_a?(Version) ? input : new(input)

    def initialize(version)
      raise ArgumentError, "Malformed version number string #{version}" unless Version.correct?(version)

      text = version.to_s.strip
      @version = (text.empty? ? "0" : text.gsub("-", ".pre.")).freeze
    end

    def version = @version.dup
    alias to_s version

    def inspect = "#<#{self.class} #{@version.inspect}>"
    def pretty_print(printer) = printer.text("Gem::Version.new(#{@version.inspect})")
    def segments = @version.scan(/\d+|[a-z]+/i).map { _1.match?(/\d/) ? _1.to_i : _1 }
    def prerelease? = @version.match?(/[a-z]/i)
    def release = prerelease? ? self.class.new(numbers.join(".")) : self
    def hash = canonical_segments.hash
    def eql?(other) = other.is_a?(Version) && @version == other.version
    def marshal_dump = [@version]
    def marshal_load(fields) = initialize(fields.first)

    def canonical_segments
      [numbers, segments.drop(numbers.size)].flat_map { |part| part.reverse.drop_while { _1 == 0 }.reverse }
    end

    def bump
      *head, last = numbers.size > 1 ? numbers[..-2] : numbers
      self.class.new([*head, last + 1].join("."))
    end

    def approximate_recommendation = "~> #{[*numbers, 0].first(2).join(".")}#{".a" if prerelease?}"

    def <=>(other)
      other = Version.new(other) if other.is_a?(String) && Version.correct?(other)
      Installed.compare(@version, other.version) if other.is_a?(Version)
    end

    private

    def numbers = segments.take_while { _1.is_a?(Integer) }
  end
end
