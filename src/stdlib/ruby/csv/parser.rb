# Splitting CSV text into rows of strings.
#
# A line with no quote is one `split`. Any other line is also split at every separator, and the pieces of a quoted
# field are joined again: the field is whole when its quotes are even in number. Only unusual options and malformed
# lines are read a field at a time.
class CSV
  class Parser
    # `quoted` says which fields of the last row were in quotes; nil when none was.
    attr_reader :lineno, :line, :quoted

    def initialize(io, encoding, options)
      @io = io
      @encoding = encoding
      @lineno = 0
      @ahead = []
      @col_sep = text(options[:col_sep])
      @row_sep = text(options[:row_sep]) unless options[:row_sep] == :auto
      @quote = options[:quote_char] && text(options[:quote_char])
      @skip_blanks, @skip_lines, @liberal, @strip, @max_size =
        options.values_at(:skip_blanks, :skip_lines, :liberal_parsing, :strip, :max_field_size)
      check_options
      # String#split gives a single space a meaning of its own.
      @splitter = @col_sep == " " ? / / : @col_sep
      @blank = @strip == true ? " \t\f\v".delete(@col_sep) : @strip
      @backslash = @liberal.is_a?(Hash) && @liberal[:backslash_quote]
      @plain = !(@liberal || @strip || @max_size)
      @countable = @quote&.match?(/[^\\^-]/)
    end

    def row_sep = @row_sep ||= detect_row_sep
    def eof? = @ahead.empty? && @io.eof?

    def shift
      while (@line = next_line)
        body = @line.delete_suffix(@row_sep)
        next if @skip_lines && skipped?(body)
        next if body.empty? && @skip_blanks

        @quoted = nil
        row = split(body) if @plain && !body.include?("\r") && !body.include?("\n")
        row ||= body.empty? ? [] : scan
        @lineno += 1
        return row
      end
    end

    private

    def text(value) = value.to_s.encode(@encoding.ascii_compatible? ? @encoding : Encoding::UTF_8)
    def malformed(message) = raise(MalformedCSVError.new(message, @lineno += 1))
    def skipped?(body) = @skip_lines.is_a?(String) ? body.include?(@skip_lines) : @skip_lines.match(body)

    def check_options
      raise ArgumentError, ":col_sep must be 1 or more characters: #{@col_sep.inspect}" if @col_sep.empty?
      raise ArgumentError, ":quote_char has to be nil or a single character String" if @quote && @quote.size != 1
      if @skip_lines && !@skip_lines.respond_to?(:match)
        raise ArgumentError, ":skip_lines has to respond to #match: #{@skip_lines.inspect}"
      end
      check_strip if @strip
    end

    def check_strip
      if @strip.is_a?(String)
        raise ArgumentError, ":strip must not be an empty String" if @strip.empty?
        raise ArgumentError, ":strip doesn't support 2 or more characters yet" if @strip.size > 1
      end
      stripped = @strip.is_a?(String) ? [@strip] : ["\t", "\f", "\v"]
      return unless @col_sep.start_with?(*stripped) || @col_sep.end_with?(*stripped)

      strip, col_sep = [@strip.to_s, @col_sep].map { Regexp.escape(_1) }
      raise ArgumentError, "The provided strip (#{strip}) and col_sep (#{col_sep}) options are incompatible."
    end

    # The first line end decides. What was read to find it waits in `@ahead`.
    def detect_row_sep
      sample = read_sample or return "\n"
      separator = sample.b[/\r\n?|\n/]&.force_encoding(sample.encoding) || "\n"
      @ahead = sample.lines(separator)
      # The sample may stop in the middle of a row.
      @ahead[-1] += @io.gets(separator) || "" unless sample.end_with?(separator)
      separator
    end

    def read_sample
      @encoding.ascii_compatible? ? @io.gets("\n") : @io.read&.encode(Encoding::UTF_8)
    rescue IOError
      # An IO open for writing alone has no line end to show.
      raise if @reading
    end

    def next_line
      @reading = true
      separator = @row_sep || row_sep
      line = @ahead.shift || @io.gets(separator)
      raise InvalidEncodingError.new(@encoding, @lineno += 1) if line && !line.valid_encoding?

      line
    end

    # Gives nil for a line that needs a closer look.
    def split(body)
      pieces = body.split(@splitter, -1)
      return rejoin(pieces) if @quote && body.include?(@quote)

      pieces.include?("") ? pieces.map! { |piece| piece.empty? ? nil : piece } : pieces
    end

    def rejoin(pieces)
      return unless @countable

      quote = @quote
      row = []
      quoted = []
      while (piece = pieces.shift)
        count = piece.count(quote)
        next row << (piece.empty? ? nil : piece) if count == 0
        return unless piece.start_with?(quote)

        while count.odd?
          more = pieces.shift or return
          count += more.count(quote)
          piece << @col_sep << more
        end
        return unless piece.end_with?(quote)

        field = piece[1, piece.size - 2]
        if count > 2
          return if field.gsub(quote * 2, "").include?(quote)

          field = field.gsub(quote * 2, quote)
        end
        quoted[row.size] = true
        row << field
      end
      @quoted = quoted
      row
    end

    # `@text` is the physical line being read and `@at` the place in it; `@line` gathers all the lines of the row.
    def scan
      @text = @line
      @at = 0
      @quoted = []
      row = []
      loop do
        skip_blank
        @quoted << (@quote && at?(@quote))
        field = @quoted.last ? quoted_field : unquoted_field
        check_size(field) if field
        row << field
        break unless at?(@col_sep)

        @at += @col_sep.size
      end
      row
    end

    def at?(part) = @text[@at, part.size] == part
    def line_end = @text.end_with?(@row_sep) ? @text.size - @row_sep.size : @text.size
    def field_end = [@text.index(@col_sep, @at), line_end].compact.min
    def check_size(field) = (malformed("Field size exceeded") if @max_size && field.size > @max_size)

    def skip_blank
      @at += 1 while @blank && @at < line_end && @blank.include?(@text[@at])
    end

    def unquoted_field
      finish = field_end
      field = @text[@at...finish]
      @at = finish
      trouble = field[@quote && !@liberal ? /#{Regexp.escape(@quote)}|\r\n?|\n/ : /\r\n?|\n/]
      malformed("Illegal quoting") if trouble && trouble == @quote
      if trouble && @quote
        trouble = "\r\n" if trouble == "\r" && field.end_with?("\r") && at?("\n")
        malformed("New line must be <#{@row_sep.inspect}> not <#{trouble.inspect}>") if field.start_with?(trouble[0])
        malformed("Unquoted fields do not allow new line <#{trouble.inspect}>")
      end
      field.chop! while @blank && !field.empty? && @blank.include?(field[-1])
      field = field.gsub("\\#{@quote}") { @quote } if @backslash
      field unless field.empty?
    end

    def quoted_field
      field = inside_quotes
      skip_blank
      return field if @at >= field_end

      malformed("Any value after quoted field isn't allowed") unless @liberal
      rest = unquoted_field.to_s
      return "#{@quote}#{field}#{@quote}#{rest}" unless @liberal.is_a?(Hash) && @liberal[:double_quote_outside_quote]

      "#{@quote}#{field}#{@quote}#{rest}".gsub(@quote * 2) { @quote }
    end

    def inside_quotes
      field = @text[0, 0]
      @at += 1
      loop do
        close = @text.index(@quote, @at)
        field << @text[@at...close]
        next continue_line(field) unless close

        @at = close + 1
        if @backslash && field[/\\*\z/].size.odd? then field.chop!
        elsif at?(@quote) then @at += 1
        else return field
        end
        field << @quote
      end
    end

    def continue_line(field)
      check_size(field)
      first = @line.equal?(@text)
      @text = next_line or malformed("Unclosed quoted field")
      @line = first ? @line + @text : @line << @text
      @at = 0
    end
  end
  private_constant :Parser
end
