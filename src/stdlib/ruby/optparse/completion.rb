# Completing options in a shell.
class OptionParser
  # The options, or the values of one, that `word` could be the start of.
  def candidate(word)
    return [] unless word.start_with?("-")

    name, equals, value = word.partition("=")
    pattern = Completion.regexp(name, name.start_with?("--"))
    listed_switches.flat_map do |switch|
      labels = switch.labels.grep(pattern)
      next labels unless switch.is_a?(Switch::RequiredArgument) && labels.any?
      next labels.map { |label| "#{label}=" } if equals.empty?
      next [] unless switch.pattern.is_a?(CompletingHash)

      switch.pattern.keys.map(&:to_s).grep(Completion.regexp(value, false))
    end
  end

  # Appends a completion function for zsh.
  def compsys(to, name = File.basename($0))
    to << "#compdef #{name}\n\ntypeset -A opt_args\nlocal context state line\n\n"
    to << "_arguments -s -S \\\n"
    listed_switches.each do |switch|
      meaning = switch.desc.join.gsub(/["\[\]]/) { |special| "\\#{special}" }
      labels = switch.labels.flat_map { [_1.sub("[no-]", ""), _1.sub("[no-]", "no-")] }
      labels.uniq.each { |label| to << %(  "#{label}[#{meaning}]" \\\n) }
    end
    to << "  '*:file:_files' && return 0\n"
  end

  private

  def listed_switches
    @stack.reverse.flat_map(&:list).grep(Switch)
  end
end
