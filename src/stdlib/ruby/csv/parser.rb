# Splitting CSV text into rows of strings.
#
# A line with no quote is one `split`. Any other line is also split at every separator, and the
# pieces of a quoted field are joined again: the field is whole when its quotes are even in number.
# Only unusual options and malformed lines are read a field at a time.
#
# *Wide* text, which is UTF-16 or UTF-32, is split as UTF-8, and its fields are converted back.
class CSV
  class Parser
    # `quoted` says which fields of the last row were in quotes; nil when none was.
    attr_reader :lineno, :line, :quoted

    def initialize(io, encoding, options)
      @io = io
      @encoding = encoding
      @wide = !encoding.ascii_compatible?
      @lineno = @lines_read = 0
      @ahead = []
      @col_sep = text(options[:col_sep])
      @row_sep = text(options[:row_sep]) unless options[:row_sep] == :auto
      @quote = options[:quote_char] && text(options[:quote_char])
      @skip_blanks, @skip_lines, @liberal, @strip, @max_size =
        options.values_at(:skip_blanks, :skip_lines, :liberal_parsing, :strip, :max_field_size)
      check_options(options)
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
      @reading = true
      while (@line = next_line)
        @first_line = @lines_read
        body = @line.delete_suffix(@row_sep)
        next if @skip_lines && skipped?(body)
        next if body.empty? && @skip_blanks

        @quoted = nil
        row = split(body) if @plain && !body.include?("\r") && !body.include?("\n")
        row ||= body.empty? ? [] : scan
        @lineno += 1
        return @wide ? row.map! { |field| field&.encode(@encoding) } : row
      end
    end

    private

    def text(value) = value.to_s.encode(@wide ? Encoding::UTF_8 : @encoding)

    # `at` is a place in the physical line that is being read.
    def malformed(message, at = @at)
      offset = @line.bytesize - @text[at..].to_s.bytesize
      malformed_at_byte(message, offset)
    end

    def malformed_at_byte(message, offset)
      raise Native.blame(MalformedCSVError.new(message, @lineno += 1), @line, offset, @first_line)
    end

    def skipped?(body)
      @skip_lines.is_a?(String) ? body.include?(text(@skip_lines)) : @skip_lines.match(body)
    end

    def check_options(options)
      if @col_sep.empty?
        raise ArgumentError, ":col_sep must be 1 or more characters: #{options[:col_sep].inspect}"
      end
      if @quote && @quote.size != 1
        raise ArgumentError, ":quote_char has to be nil or a single character String"
      end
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
      raise ArgumentError,
            "The provided strip (#{strip}) and col_sep (#{col_sep}) options are incompatible."
    end

    # The first line end decides. What was read to find it waits in `@ahead`.
    def detect_row_sep
      sample = read_sample or return "\n"
      separator = sample.b[/\r\n?|\n/]&.force_encoding(sample.encoding) || "\n"
      @ahead = sample.lines(separator)
      # The sample may stop in the middle of a row.
      @ahead[-1] += read_through(separator) || "" unless sample.end_with?(separator)
      separator
    end

    def read_sample
      read_through("\n")
    rescue IOError
      # An IO open for writing alone has no line end to show.
      raise if @reading
    end

    def next_line
      separator = @row_sep || row_sep
      line = @ahead.shift || read_through(separator) or return
      @lines_read += 1
      line.valid_encoding? ? line : badly_encoded(line)
    end

    def read_through(separator)
      return @io.gets(separator) unless @wide

      line = @io.gets(separator.encode(@encoding)) or return
      line.valid_encoding? ? line.encode(Encoding::UTF_8) : badly_encoded(line)
    end

    def badly_encoded(line)
      offset = line.each_char.take_while(&:valid_encoding?).sum(&:bytesize)
      error = InvalidEncodingError.new(@encoding, @lineno += 1)
      raise @wide ? error : Native.blame(error, line, offset, @lines_read)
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

    # `@text` is the physical line being read and `@at` the place in it; `@line` gathers all the
    # lines of the row.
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

    def check_size(field)
      malformed("Field size exceeded") if @max_size && field.size > @max_size
    end

    def skip_blank
      @at += 1 while @blank && @at < line_end && @blank.include?(@text[@at])
    end

    def unquoted_field
      start = @at
      @at = field_end
      field = @text[start...@at]
      check_unquoted(field, start) if @quote
      field.chop! while @blank && !field.empty? && @blank.include?(field[-1])
      field = field.gsub("\\#{@quote}") { @quote } if @backslash
      field unless field.empty?
    end

    def check_unquoted(field, start)
      @forbidden ||= @liberal ? /[\r\n]/ : /[\r\n]|#{Regexp.escape(@quote)}/
      index = field.index(@forbidden) or return
      at = start + index
      malformed("Illegal quoting", at) if field[index] == @quote

      found = "<#{line_break_at(at).inspect}>"
      malformed("New line must be <#{@row_sep.inspect}> not #{found}", at) if index == 0
      malformed("Unquoted fields do not allow new line #{found}", at)
    end

    def line_break_at(at) = @text[at, 2][/\A(?:\r\n?|\n)/]

    # What follows a stray line break is the next row, for a caller that goes on after the error.
    def check_after_quote
      found = line_break_at(@at) or return
      rest = @text[@at + found.size..]
      @ahead.unshift(rest) unless rest.empty?
      malformed("Illegal end-of-line sequence outside of a quoted field <#{found.inspect}>")
    end

    def quoted_field
      field = inside_quotes
      skip_blank
      return field if @at >= field_end

      malformed("Any value after quoted field isn't allowed") unless @liberal
      check_after_quote
      whole = "#{@quote}#{field}#{@quote}#{unquoted_field}"
      return whole unless @liberal.is_a?(Hash) && @liberal[:double_quote_outside_quote]

      whole.gsub(@quote * 2) { @quote }
    end

    def inside_quotes
      field = @text[0, 0]
      opening = [@line.bytesize - @text.bytesize, @text, @at]
      @at += 1
      loop do
        close = @text.index(@quote, @at)
        field << @text[@at...close]
        next continue_line(field, *opening) unless close

        @at = close + 1
        if @backslash && field[/\\*\z/].size.odd? then field.chop!
        elsif at?(@quote) then @at += 1
        else return field
        end
        field << @quote
      end
    end

    # The field's opening quote is at `at` in `text`, which starts at byte `offset` of the row.
    def continue_line(field, offset, text, at)
      check_size(field)
      first = @line.equal?(@text)
      @text = next_line or malformed_at_byte("Unclosed quoted field", offset + text[0, at].bytesize)
      @line = first ? @line + @text : @line << @text
      @at = 0
    end
  end
  private_constant :Parser
end
