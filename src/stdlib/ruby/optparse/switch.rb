# One option: how it takes and converts its value, and its lines in the help text.
class OptionParser
  # Finding a name from its abbreviation, in which each word may be cut short (`--d-r` for
  # `--dry-run`).
  module Completion
    def self.regexp(prefix, ignore_case)
      source = prefix.gsub(/(\w+)|\W/) { |part| $1 ? "#{part}\\w*" : Regexp.escape(part) }
      Regexp.new("\\A#{source}", ignore_case)
    end

    # The `[name, value]` pairs that `prefix` may stand for: one, unless it is unknown or ambiguous.
    def self.narrow(pairs, prefix, ignore_case = false)
      exact = pairs.find { |name, _| name.to_s == prefix }
      return [exact] if exact

      pattern = regexp(prefix, ignore_case)
      matches = pairs.select { |name, _| pattern.match?(name.to_s) }
      best, *others = matches.sort_by { |name, _| name.to_s.size }
      return [] unless best

      others.reject! { |name, value| value == best[1] || name.to_s.start_with?(best[0].to_s) }
      [best, *others]
    end
  end

  # The values that an option allows, by name.
  class CompletingHash < Hash
    def match(text)
      found = Completion.narrow(to_a, text)
      raise AmbiguousArgument, text if found.size > 1

      found.first
    end
  end

  class Switch
    attr_reader :pattern, :conv, :short, :long, :arg, :desc, :block

    def initialize(pattern = nil, conv = nil, short = nil, long = nil, arg = nil, desc = [],
                   block = nil, ranges = [], &handler)
      @pattern = pattern
      @conv = conv
      @short = short
      @long = long
      @arg = arg
      @desc = desc
      @block = block || handler
      @ranges = ranges
    end

    def labels = [*short, *long]

    def switch_name
      (long&.first || short.first).sub(/\A-+(?:\[no-\])?/, "")
    end

    # Yields the help lines. Names in `short_done` and `long_done` were taken over by a later
    # option.
    def summarize(short_done = {}, long_done = {}, width = 1, max = width - 1, indent = "")
      shorts, longs = [[short, short_done], [long, long_done]].map do |names, done|
        Array(names).select { |name| !done[name] && (done[name] = true) }
      end
      return self if shorts.empty? && longs.empty?

      labels = label_lines(shorts, longs, max)
      texts = desc.dup
      labels.each do |label|
        text = texts.shift unless label.size > width
        yield indent + (text.nil? || text.empty? ? label : "#{label.ljust(width)} #{text}")
      end
      texts.each { |text| yield indent + (text.empty? ? "" : "#{" " * width} #{text}") }
      self
    end

    # The value for `text`, which must match the pattern as a whole.
    def convert(text)
      matched = text.nil? || !pattern ? [text] : match_whole(text)
      value = conv ? conv.call(*matched) : matched[pattern.is_a?(CompletingHash) && text ? 1 : 0]
      unless text.nil? || @ranges.empty? || @ranges.any? { |range| range.cover?(value) }
        raise InvalidArgument, text
      end

      value
    end

    private

    def match_whole(text)
      match = pattern.match(text)
      raise InvalidArgument, text if !match || (match.is_a?(MatchData) && match[0] != text)
      return match.to_a if match.is_a?(MatchData)
      return [text] unless match.is_a?(Array)

      pattern.is_a?(CompletingHash) && conv ? [match[1]] : match
    end

    def label_lines(shorts, longs, max)
      lines = [shorts.join(", ")]
      longs.each do |name|
        needed = lines.last.size + name.size + (lines.size == 1 ? arg.to_s.size : 0)
        lines << "" if needed >= max && !shorts.empty?
        lines[-1] += (lines.last.empty? ? "    " : ", ") + name
      end
      if arg
        lines[0] += lines.size == 1 ? arg : "#{arg.sub(/\A(\[?)=/, "\\1")},"
      end
      lines
    end

    # In each kind, `parse` gets the text joined to the option, if any, and the words after it.
    class NoArgument < Switch
      def parse(joined, _argv)
        raise NeedlessArgument, joined if joined

        conv ? conv.call(nil) : true
      end
    end

    # `--name VALUE`
    class RequiredArgument < Switch
      def parse(joined, argv)
        convert(joined || argv.shift || raise(MissingArgument))
      end
    end

    # `--name[=VALUE]`
    class OptionalArgument < Switch
      def parse(joined, _argv) = convert(joined)
    end

    # `--name [VALUE]`: the next word is the value if it looks like one.
    class PlacedArgument < Switch
      def parse(joined, argv)
        return convert(joined) if joined

        convert(argv.first).tap { argv.shift } unless argv.empty? || argv.first.match?(/\A-./)
      end
    end
  end

  # One layer of options, with the types that it accepts and the entries of its help text.
  class List
    attr_reader :atype, :short, :long, :list

    def initialize
      @atype = {}
      @short = {}
      @long = {}
      @list = []
    end

    def accept(type, pattern = nil, &converter)
      raise TypeError, "has no 'match'" if pattern && !pattern.respond_to?(:match)

      pattern ||= type if type.respond_to?(:match)
      converter ||= pattern.method(:convert).to_proc if pattern.respond_to?(:convert)
      atype[type] = [pattern, converter]
    end

    def reject(type) = atype.delete(type)
    def append(entry, *names) = list.push(register(entry, *names))
    def prepend(entry, *names) = list.unshift(register(entry, *names))
    def each_option(&block) = list.each(&block)

    # Later entries are asked first, so that they keep the names that they took over.
    def summarize(*layout, &block)
      chunks = list.reverse.map do |entry|
        next entry.to_enum(:summarize, *layout).to_a if entry.respond_to?(:summarize)

        entry.to_s.empty? ? "" : entry.to_s.lines
      end
      chunks.reverse.flatten.each(&block)
    end

    private

    def register(entry, shorts = nil, longs = nil, negation = nil, negated = nil)
      shorts&.each { |name| short[name] = entry }
      longs&.each { |name| long[name] = entry }
      negated&.each { |name| long[name] = negation }
      entry
    end
  end
end
