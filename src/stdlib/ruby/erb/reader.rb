# Cutting a template into text and tags, and leaving out the space that its trim mode drops.
require "strscan"

class ERB
  class Reader
    KINDS = { "<%=" => :value, "<%#" => :comment }.freeze

    # `percent` makes a line that starts with `%` a line of Ruby. `trim` is nil, ">", "<>" or "-".
    def initialize(template, percent:, trim:)
      @template = template
      @percent = percent
      @trim = trim
      # What interrupts text, and what interrupts the inside of a tag.
      @in_text = Regexp.union(*(/^[ \t]*<%-|<%-/ if trim == "-"), /<%[%=#]?/, *(/^%/ if percent),
                              *(/%?%>/ if trim&.end_with?(">")))
      @in_tag = trim == "-" ? /[%-]?%>/ : /%?%>/
    end

    def opening_comments
      comment = @percent ? /\G(?:<%#(.*?)%>|^%#(.*)\n)/ : /\G<%#(.*?)%>/
      @template.scan(comment).flatten.compact
    end

    # Yields :text, :code, :value or :comment with its content, and :line_end for a line break
    # that gives no output.
    def each(&sink)
      @sink = sink
      @scanner = StringScanner.new(@template, fixed_anchor: true)
      @text = "".b
      while (mark = advance(@in_text, @text))
        interpret(mark)
      end
      emit
    end

    private

    # Moves what precedes the next mark into `buffer`, and gives the mark.
    def advance(marks, buffer)
      stretch = @scanner.scan_until(marks)
      mark = stretch && @scanner.matched
      buffer << (stretch ? stretch.delete_suffix(mark) : @scanner.rest)
      @scanner.terminate unless mark
      mark
    end

    def interpret(mark)
      case mark
      when "<%%" then @text << "<%"
      when "%%>" then @text << mark
      when "%" then percent_line
      when "%>"
        @text << mark
        trim_after(mark)
      else tag(KINDS.fetch(mark, :code))
      end
    end

    def percent_line
      return @text << "%" if @scanner.skip(/%/)

      emit(:code, "#{@scanner.scan(/.*\n?/).chomp}\n")
    end

    # A tag that is never closed counts as text.
    def tag(kind)
      emit
      content = "".b
      content << "%>" while (mark = advance(@in_tag, content)) == "%%>"
      return @text << content unless mark

      emit(kind, content)
      trim_after(mark)
    end

    def trim_after(mark)
      return unless @trim && @scanner.match?(/\r?\n/)
      return if @trim == "-" ? mark != "-%>" : @trim == "<>" && !line_starts_with_tag?

      @scanner.skip(/\r?\n/)
      emit(:line_end)
    end

    def line_starts_with_tag?
      start = (@template.rindex("\n", @scanner.pos - 1) || -1) + 1
      @template[start, 3].match?(/\A<%(?!%)/)
    end

    # Hands on the text so far, and then the piece if there is one.
    def emit(kind = nil, content = nil)
      @sink.call(:text, @text) unless @text.empty?
      @text = "".b
      @sink.call(kind, content) if kind
    end
  end
  private_constant :Reader
end
