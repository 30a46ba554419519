# Picks one installed version of each gem that some dependencies need.
#
# With a lock file each name has one candidate, and this is only a walk. Without one it takes the
# newest version that fits, and tries an older one when that leads nowhere. That search can take
# for ever, so it is cut short, and the user is sent to `bundle install`, which writes a lock file.
module Bundler
  class Selection
    MOST_RETRIES = 1000

    def initialize(definition)
      @definition = definition
      @retries = 0
    end

    # `chosen` are specifications that must stay. Gives them with all that is added.
    def complete(chosen, dependencies)
      found = extend_with(chosen.to_h { [_1.name, _1] }, dependencies)
      found or raise GemNotFound, "#{@first_failure} Run `bundle install` to install missing gems."
      found.values
    end

    private

    def extend_with(chosen, needs)
      while (needed = needs.first)
        needs = needs.drop(1)
        present = chosen[needed.name]
        fitting = (present ? [present] : @definition.candidates(needed.name)).select do |spec|
          spec.metadata["built_in"] || needed.matches_spec?(spec)
        end
        return note_failure(needed, present) if fitting.empty?
        next if present
        return try_each(fitting, chosen, needs) unless fitting.one?

        chosen, needs = add(fitting.first, chosen, needs)
      end
      chosen
    end

    def try_each(specs, chosen, needs)
      specs.each do |spec|
        found = extend_with(*add(spec, chosen, needs))
        return found if found || (@retries += 1) > MOST_RETRIES
      end
      nil
    end

    def add(spec, chosen, needs)
      [chosen.merge(spec.name => spec), needs + spec.runtime_dependencies]
    end

    def note_failure(needed, present)
      @first_failure ||= describe(needed, present)
      nil
    end

    def describe(needed, present)
      return "The bundle needs #{needed}, but has #{present.full_name}." if present

      locked = @definition.locked(needed.name)
      wanted = needed.requirement.none? ? needed.name : "#{needed.name} (#{needed.requirement})"
      missing = locked && needed.matches_spec?(locked) ? locked.full_name : "gem '#{wanted}'"
      "Could not find #{missing} in locally installed gems."
    end
  end
end
