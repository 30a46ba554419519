# Reading the arguments of `OptionParser#on` into a Switch and its names.
class OptionParser
  class Definition
    def initialize(types, parts, handler)
      @types = types
      @handler = handler
      @shorts, @longs, @negated = Array.new(3) { [] }
      @short_labels, @long_labels, @description, @ranges = Array.new(4) { [] }
      parts.each { |part| read(part) }
    end

    # What `List#append` takes: the switch, its short and long names, and the `--no-` switch
    # with its names.
    def to_a
      return [word_handler, [], [], nil, []] if [@shorts, @longs, @negated].all?(&:empty?)

      style = @style || Switch::NoArgument
      # An option that can be turned off is true when it is given bare.
      if @negated.any? && !@pattern && style == Switch::OptionalArgument
        @converter ||= @types[Object].last
      end
      labels = [@short_labels, @long_labels]
      switch = style.new(@pattern, @converter, *labels, @arg, @description, @handler, @ranges)
      negation = Switch::NoArgument.new(nil, proc { false }, *labels, nil, @description, @handler)
      return [negation, @shorts, @negated, nil, []] if @longs.empty? && @negated.any? && !@style

      [switch, @shorts, @longs, negation, @negated]
    end

    private

    # With no names, a pattern and a block handle the words that are not options.
    def word_handler
      raise ArgumentError, "no switch given" if @style || (@pattern && !@handler)

      return @description.join("\n") unless @handler

      Switch.new(@pattern, @converter, nil, nil, nil, @description, @handler)
    end

    def read(part)
      return read_text(part) if part.is_a?(String)
      return take_pattern(*@types[part]) if @types.key?(part)

      case part
      when Proc, Method then @handler = part
      when Range then @ranges << part
      when Enumerable then take_choices(part)
      when Symbol, true, false, nil
        take_style(ArgumentStyle.fetch(part) { raise ArgumentError, "unsupported: #{part}" })
      else
        raise ArgumentError, "unsupported argument type: #{part}" unless part.respond_to?(:match)

        whole_match = proc { |*groups| groups.size == 1 ? groups[0] : groups }
        take_pattern(part, part.respond_to?(:convert) ? part.method(:convert) : whole_match)
      end
    end

    def read_text(text)
      if (match = text.match(/\A--(\[no-\])?([^\[\]=\s]*)(.+)?/))
        read_long(*match.captures)
      elsif (match = text.match(/\A-(\[\^?\]?(?:[^\\\]]|\\.)*\]|.)(.+)?/))
        name, argument = match.captures
        @short_labels << "-#{name}"
        @shorts << (name.size > 1 ? Regexp.new(name) : name)
        take_argument(argument || "") if argument || name.size > 1
      elsif text.start_with?("=")
        take_argument(text)
      elsif !text.empty?
        @description << text
      end
    end

    def read_long(negatable, name, argument)
      @long_labels << "--#{negatable}#{name}"
      key = name.downcase.tr("_", "-")
      (key.start_with?("no-") ? @negated : @longs) << key
      @negated << "no-#{key}" if negatable
      take_argument(argument) if argument
    end

    def take_argument(text)
      @arg = text unless text.empty?
      take_style(
        case text
        when /\A=?\[/ then Switch::OptionalArgument
        when /\A\s+\[/ then Switch::PlacedArgument
        else Switch::RequiredArgument
        end
      )
    end

    def take_style(style)
      if @style && @style != style && [@style, style].include?(Switch::NoArgument)
        raise ArgumentError, "incompatible argument styles: #{@style}, #{style}"
      end

      @style = style
    end

    def take_pattern(pattern, converter)
      @pattern = pattern || @pattern
      @converter = converter
    end

    def take_choices(choices)
      @pattern = @pattern.is_a?(CompletingHash) ? @pattern.dup : CompletingHash.new
      choices.each do |choice|
        name, value = choice.is_a?(Array) ? [choice.first, choice.last] : [choice, choice]
        @pattern[name] = value
      end
    end
  end
  private_constant :Definition
end
