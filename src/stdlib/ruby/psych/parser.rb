# Sends the events of a YAML text to a handler, and words a fault as Psych does.
require "psych/events"

module Psych
  class Parser
    ANY, UTF8, UTF16LE, UTF16BE = 0, 1, 2, 3
    MAX_NESTING = 1000

    Mark = Struct.new(:index, :line, :column)

    BAD_CHARACTER = ["found character that cannot start any token", "while scanning for the next token"].freeze
    WORDING = {
      /flow sequence, expected|\Aillegal placement of ':'/ =>
        ["did not find expected ',' or ']'", "while parsing a flow sequence"],
      /plain scalar, found a tab/ =>
        ["found a tab character that violates indentation", "while scanning a plain scalar"],
      /\Asimple key expect/ => ["could not find expected ':'", "while scanning a simple key"],
      /\Aunexpected character|\Atabs? / => BAD_CHARACTER,
      /indentation in quoted/ => ["found unexpected end of stream", "while scanning a quoted scalar"],
      /trailing content after/ => ["did not find expected key", "while parsing a block mapping"],
      /\Amisplaced bracket/ => ["did not find expected node content", "while parsing a block node"],
      /a node, did not/ => ["did not find expected node content", "while parsing a flow node"]
    }.freeze
    private_constant :BAD_CHARACTER, :WORDING

    attr_accessor :handler

    def initialize(handler = Handler.new)
      @handler = handler
    end

    def mark = Mark.new(0, @line || 0, @column || 0)

    def parse(yaml, path = yaml.respond_to?(:path) ? yaml.path : nil)
      @path = path
      @text = decode(yaml.respond_to?(:read) ? yaml.read : yaml)
      @open = []
      @last_line = 0
      Events.of(@text).each do |event, arguments, line, column, end_line, end_column|
        @line, @column = line, column
        case event
        when :start_sequence, :start_mapping
          fail_at("exceeded the nesting limit of #{MAX_NESTING}") if @open.push([line, column]).size > MAX_NESTING
        when :end_sequence, :end_mapping then @open.pop
        when :error then report(arguments.first)
        end
        @last_line = line
        @handler.event_location(line, column, end_line, end_column)
        @handler.__send__(event, *arguments)
      end
      self
    end

    private

    def decode(source)
      text = String.try_convert(source) or
        raise TypeError, "no implicit conversion of #{source.nil? ? "nil" : source.class} into String"
      if [Encoding::BINARY, Encoding::UTF_8, Encoding::US_ASCII].include?(text.encoding)
        marked = { "\xFF\xFE".b => Encoding::UTF_16LE, "\xFE\xFF".b => Encoding::UTF_16BE }[text.byteslice(0, 2).b]
        text = text.dup.force_encoding(marked || Encoding::UTF_8)
      end
      @line = @column = 0
      fail_at("invalid leading UTF-8 octet") unless text.valid_encoding?
      text = text.encode(Encoding::UTF_8).delete_prefix("\uFEFF")
      fail_at("control characters are not allowed") if text.match?(/[\x00-\x08\x0B\x0C\x0E-\x1F\x7F]/)
      text
    end

    def report(complaint)
      if complaint.include?("unknown anchor")
        raise AnchorNotDefined, @text.lines[@line].to_s[@column..].to_s[/[^*\s,\]}]+/]
      end

      problem, context = WORDING.find { |pattern, _| pattern.match?(complaint) }&.last ||
                         complaint.match(/\A(?:(while [^,]*), )?(.*)/m).captures.reverse
      # Psych points at the start of the collection that it was reading.
      @line, @column = @open.last if @open.any? && context&.match?(/mapping|sequence|collection/)
      @line, @column = start_of_key if context&.end_with?("simple key")
      @column = @text.lines[@line].to_s.index("\t") || @column if complaint.start_with?("tab")
      fail_at(problem, context)
    end

    # The first text on a line after the last event's.
    def start_of_key
      lines = @text.lines
      line = (@last_line + 1..@line).find { lines[_1]&.match?(/\A\s*[^\s#]/) }
      line ? [line, lines[line].index(/\S/)] : [@line, @column]
    end

    def fail_at(problem, context = nil) = raise(SyntaxError.new(@path, @line + 1, @column + 1, 0, problem, context))
  end
end
