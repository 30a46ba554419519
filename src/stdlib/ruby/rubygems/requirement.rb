# Limits on a version, such as ">= 1.2" and "~> 2.0".
module Gem
  class Requirement
    class BadRequirementError < ArgumentError; end

    PATTERN = /\A\s*(=|!=|>=|<=|~>|>|<)?\s*(#{Version::VERSION_PATTERN})\s*\z/

    def self.default = new(">= 0")
    def self.default_prerelease = new(">= 0.a")

    def self.create(*inputs)
      inputs.size == 1 && inputs[0].is_a?(Requirement) ? inputs[0] : new(*inputs)
    end

    def self.parse(input)
      return ["=", input] if input.is_a?(Version)

      match = PATTERN.match(input.to_s) or
        raise BadRequirementError, "Illformed requirement [#{input.inspect}]"
      [match[1] || "=", Version.new(match[2])]
    end

    attr_reader :requirements

    def initialize(*inputs)
      @requirements = []
      concat(inputs)
      concat([">= 0"]) if @requirements.empty?
    end

    def concat(inputs)
      inputs = inputs.flatten.compact.flat_map { _1.is_a?(Requirement) ? _1.as_list : _1 }
      @requirements.concat(inputs.uniq.map { Requirement.parse(_1) })
    end

    def satisfied_by?(version)
      raise ArgumentError, "Need a Gem::Version: #{version.inspect}" unless version.is_a?(Version)

      as_list.all? { Installed.satisfies?(version.to_s, _1) }
    end
    alias === satisfied_by?
    alias =~ satisfied_by?

    def as_list = requirements.map { |operator, version| "#{operator} #{version}" }
    def to_s = as_list.join(", ")
    def none? = as_list == [">= 0"]
    def exact? = requirements.size == 1 && requirements[0][0] == "="
    def specific? = requirements.size > 1 || !%w[> >=].include?(requirements[0][0])
    def prerelease? = requirements.any? { |_, version| version.prerelease? }
    def ==(other) = other.is_a?(Requirement) && as_list.sort == other.as_list.sort
    alias eql? ==
    def hash = as_list.sort.hash
    def marshal_dump = [requirements]

    def marshal_load(fields)
      @requirements = fields.first
    end
  end
end
