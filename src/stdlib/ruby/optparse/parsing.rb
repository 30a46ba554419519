# Walking a command line.
class OptionParser
  def parse(*argv, **options) = parse!(word_list(argv), **options)
  def permute(*argv, **options) = permute!(word_list(argv), **options)

  def order(*argv, **options, &block)
    order!(word_list(argv), **options, &block)
  end

  def parse!(argv = default_argv, **options)
    ENV.key?("POSIXLY_CORRECT") ? order!(argv, **options) : permute!(argv, **options)
  end

  def permute!(argv = default_argv, **options)
    operands = []
    order!(argv, **options) { |word| operands << word }
    argv.unshift(*operands)
  end

  # Stops at the first word that is not an option, unless a block takes such words.
  def order!(argv = default_argv, into: nil, exact: require_exact, &operand)
    returned = catch(:terminate) do
      while (word = argv.shift)
        break if word == "--" && !lookup(:long, "")

        if word.start_with?("--") then read_long(word, argv, into, exact)
        elsif word.match?(/\A-./m) then read_short(word, argv, into, exact)
        else read_operand(word, &operand)
        end
      end
    end
    returned ? argv.unshift(returned) : argv
  end

  def terminate(word = nil) = self.class.terminate(word)
  def self.terminate(word = nil) = throw(:terminate, word)

  # `getopts("ab:", "foo", "bar:", "zot:default;description")` in the manner of the shell's.
  def getopts(*specs, symbolize_names: false, **options)
    argv = specs.first.is_a?(Array) ? specs.shift : default_argv
    letters, *words = specs
    results = {}
    letters&.scan(/(.)(:)?/) do |letter, colon|
      results[letter] = colon ? nil : false
      define("-#{letter}#{" VAL" if colon}")
    end
    words.each do |spec|
      spec, description = spec.split(";", 2)
      name, default = spec.split(":", 2)
      results[name] = default ? (default unless default.empty?) : false
      define("--#{name}#{"=#{results[name] || "VAL"}" if default}", *description)
    end
    order!(argv, into: (given = {}), **options)
    results.update(given.transform_keys(&:to_s))
    symbolize_names ? results.transform_keys(&:to_sym) : results
  end

  def self.getopts(...) = new.getopts(...)

  # Reads options from a file, one to a line; by default from the user's file for this program.
  def load(path = nil, **options)
    return option_files.any? { |candidate| load(candidate, **options) } unless path

    parse(File.readlines(path, chomp: true), **options)
    true
  rescue Errno::ENOENT, Errno::ENOTDIR
    false
  end

  def environment(name = File.basename($0, ".*"), **options)
    text = ENV[name] || ENV[name.upcase]
    return unless text

    require "shellwords"
    parse(Shellwords.split(text), **options)
  end

  private

  def word_list(argv)
    argv.size == 1 && argv[0].is_a?(Array) ? argv[0].dup : argv
  end

  def option_files
    name = File.basename($0, ".*")
    shared = ENV["XDG_CONFIG_DIRS"]&.split(":")
    homes = [ENV["XDG_CONFIG_HOME"], "~/.config", *shared, "~/config/settings"].compact - [""]
    paths = ["~/.options/#{name}", *homes.map { |home| "#{home}/#{name}.options" }]
    paths.map { |path| File.expand_path(path) }
  end

  def read_operand(word)
    handler = @stack.reverse.flat_map(&:list).find do |entry|
      entry.is_a?(Switch) && !entry.short && (!entry.pattern || entry.pattern.match(word))
    end
    return handler.block.call(word) if handler

    block_given? ? yield(word) : terminate(word)
  end

  def read_long(word, argv, into, exact)
    name, joined = word[2..].split("=", 2)
    name = name.to_s.tr("_", "-")
    switch = naming(word, true) do
      lookup(:long, name) || (!exact && complete(name, true)) || unknown(word, name)
    end
    naming(word, joined) { deliver(switch, switch.parse(joined, argv), into) }
  end

  def read_short(word, argv, into, exact)
    letter = word[1]
    joined = (word[2..] if word.size > 2)
    switch = lookup(:short, letter)
    if !switch && (switch = lookup_letter_class(letter))
      joined = word[1..]
    end
    switch ||= naming(word, true) { (!exact && complete(letter, false)) || unknown(word, letter) }
    if joined && switch.is_a?(Switch::NoArgument) && !joined.start_with?("=")
      argv.unshift("-#{joined.sub(/\A-+/, "")}")
      joined = nil
    end
    naming(word, joined) { deliver(switch, short_value(switch, joined, argv), into) }
  end

  # After a short name, an optional value that does not fit counts as absent.
  def short_value(switch, joined, argv)
    switch.parse(joined, argv)
  rescue InvalidArgument => error
    optional = switch.is_a?(Switch::PlacedArgument) || switch.is_a?(Switch::OptionalArgument)
    raise if !optional || error.is_a?(AmbiguousArgument) || joined&.start_with?("=")

    argv.unshift("-#{joined}") if switch.is_a?(Switch::OptionalArgument)
    switch.convert(nil)
  end

  def naming(word, joined)
    yield
  rescue ParseError => error
    raise error.set_option(word, joined)
  end

  def lookup(table, name)
    @stack.reverse_each do |layer|
      switch = layer.public_send(table)[name]
      return switch if switch
    end
    nil
  end

  def lookup_letter_class(letter)
    shorts = @stack.reverse.flat_map { |layer| layer.short.to_a }
    shorts.find { |key, _| key.is_a?(Regexp) && key.match?(letter) }&.last
  end

  def complete(name, ignore_case)
    @stack.reverse_each do |layer|
      found = Completion.narrow(layer.long.to_a, name, ignore_case)
      raise AmbiguousOption.new(name, additional: method(:suggestion)) if found.size > 1
      return found[0][1] if found.any?
    end
    nil
  end

  def unknown(word, name)
    terminate(word) unless raise_unknown
    raise InvalidOption.new(name, additional: method(:suggestion))
  end

  def suggestion(name)
    return unless defined?(DidYouMean::SpellChecker)

    names = @stack.flat_map { |layer| layer.long.keys }.reverse
    DidYouMean::Formatter.message_for(DidYouMean::SpellChecker.new(dictionary: names).correct(name))
  end

  def deliver(switch, value, into)
    if (handler = switch.block)
      is_lenient = handler.is_a?(Proc) && !handler.lambda?
      omitted = value.nil? && is_lenient && !switch.is_a?(Switch::RequiredArgument)
      value = omitted || handler.parameters.empty? ? handler.call : handler.call(value)
    end
    into[switch.switch_name.to_sym] = value if into
  end
end
