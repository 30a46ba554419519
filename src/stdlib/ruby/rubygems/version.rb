# A gem's version, such as "1.4.2" or "2.0.0.rc1". The order of versions is decided in Rust, where
# `require` needs it too.
module Gem
  class Version
    include Comparable

    # Gems put this into patterns of their own, so it is text and has no anchors.
    VERSION_PATTERN = '\d+(?:\.[[:alnum:]]+)*(?:-[[:alnum:]-]+(?:\.[[:alnum:]-]+)*)?'
    ANCHORED_VERSION_PATTERN = /\A\s*(?a:#{VERSION_PATTERN})?\s*\z/

    def self.correct?(text) = text.to_s.match?(ANCHORED_VERSION_PATTERN)

    # Like `new`, but a Version and nil pass through.
    def self.create(input)
      case input
      when Version, nil then input
      else new(input)
      end
    end

    attr_reader :version
    alias to_s version

    def initialize(text)
      raise ArgumentError, "Malformed version number string #{text}" unless Version.correct?(text)

      written = text.to_s.strip
      @version = -(written.empty? ? "0" : written.split("-", -1).join(".pre."))
    end

    # The runs of digits, as numbers, and the runs of letters.
    def segments
      runs = version.split(/\.|(?<=\d)(?=\D)|(?<=\D)(?=\d)/).reject(&:empty?)
      runs.map { Integer(_1, 10, exception: false) || _1 }
    end

    # The segments without the zeros that do not count: those that end the numbers, or the whole.
    def canonical_segments
      all = numbers
      kept = without_last_zeros(all) + without_last_zeros(segments.drop(all.size))
      kept.empty? ? [0] : kept
    end

    def prerelease? = version.count("a-zA-Z").positive?
    def release = prerelease? ? Version.new(numbers.join(".")) : self

    # The first version that `~>` with this one leaves out: 5.3.1 gives 5.4.
    def bump
      *fixed, raised = numbers.one? ? numbers : numbers[...-1]
      Version.new([*fixed, raised + 1].join("."))
    end

    def approximate_recommendation
      major, minor = numbers
      "~> #{major}.#{minor || 0}#{".a" if prerelease?}"
    end

    def <=>(other)
      return unless other.is_a?(Version) || (other.is_a?(String) && Version.correct?(other))

      Installed.compare(version, other.to_s)
    end

    def eql?(other) = other.is_a?(Version) && version == other.version
    def hash = canonical_segments.hash
    def inspect = "#<#{self.class} #{version.inspect}>"
    def pretty_print(printer) = printer.text("Gem::Version.new(#{version.inspect})")

    def marshal_dump = [version]
    def marshal_load(fields) = initialize(fields.first)
    def encode_with(coder) = coder["version"] = version
    def init_with(coder) = initialize(coder["version"])

    private

    def numbers = segments.take_while { _1.is_a?(Integer) }
    def without_last_zeros(list) = list.reverse.drop_while { _1 == 0 }.reverse
  end
end
