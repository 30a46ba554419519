# A gem's name with the versions of it that will do.
module Gem
  class Dependency
    attr_accessor :name
    attr_reader :requirement, :type

    def initialize(name, *requirements)
      @type = requirements.last.is_a?(Symbol) ? requirements.pop : :runtime
      @name = name
      @requirement = Requirement.create(*requirements)
    end

    def runtime? = type == :runtime
    def prerelease? = requirement.prerelease?
    def requirements_list = requirement.as_list
    def to_s = "#{name} (#{requirement}#{", #{type}" unless runtime?})"
    def ==(other) = other.is_a?(Dependency) && to_s == other.to_s
    alias eql? ==
    def hash = to_s.hash
    def <=>(other) = name <=> other.name
    def matches_spec?(spec) = match?(spec.name, spec.version)
    def matching_specs(*) = Specification.find_all_by_name(name, requirement)
    def to_spec = Specification.find_by_name(name, requirement)

    def inspect
      "<#{self.class} type=#{type.inspect} name=#{name.inspect} requirements=\"#{requirement}\">"
    end

    def match?(other, version = nil)
      return matches_spec?(other) unless version

      name === other && requirement.satisfied_by?(Version.create(version))
    end
  end
end
