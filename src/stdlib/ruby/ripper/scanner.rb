# Cuts and joins the tokens of balas's own lexer where Ripper draws other boundaries.
#
# A token is its event, its text and its role: the name of its `Tok` in `syntax/token.rs`.
class Ripper
  class Scanner
    LISTS = %i[qwords_beg words_beg qsymbols_beg symbols_beg].freeze
    OPENERS = [*LISTS, :tstring_beg, :regexp_beg, :embexpr_beg].freeze
    CLOSERS = %i[tstring_end regexp_end label_end embexpr_end].freeze

    def initialize(raw)
      @raw = raw
      @tokens = []
      @open = []
      @lambda_depths = []
      @depth = 0
    end

    def tokens
      refine(*@raw.shift) until @raw.empty?
      @tokens
    end

    private

    def add(event, text, role = nil)
      @tokens << [event, text, role] unless text.empty?
    end

    def refine(event, text, role)
      event = :ident if event == :const && text.end_with?("?", "!", "=")
      if event == :comment then comment(text, role)
      elsif event == :tstring_beg && text.start_with?("?") then character(text)
      elsif event == :embexpr_beg && text == "#" then add(:embvar, text)
      elsif event == :tstring_content then content(text)
      elsif role == :Number && text.start_with?("-") then negative(event, text)
      elsif role == :Symbol then bare_name(event, text)
      elsif %i[sp ignored_nl words_sep].include?(event) then blank(event, text)
      else plain(event, text, role)
      end
    end

    def plain(event, text, role)
      @open << event if OPENERS.include?(event) || %i[SymbolOpen ShellOpen].include?(role)
      @open.pop if event == :heredoc_beg && role == :ShellOpen
      @open.pop if CLOSERS.include?(event)
      event = :backtick if text == "`"
      event = :kw if role == :Method && keyword_as_name?(text)
      add(nesting(event, text), text, role)
    end

    # The brace that opens a lambda's body has a name of its own.
    def nesting(event, text)
      starts_body = @lambda_depths.last == @depth && (event == :lbrace || text == "do")
      @lambda_depths.pop if starts_body
      @lambda_depths << @depth if event == :tlambda
      @depth += 1 if %i[lparen lbracket lbrace].include?(event)
      @depth -= 1 if %i[rparen rbracket rbrace].include?(event)
      starts_body && event == :lbrace ? :tlambeg : event
    end

    def keyword_as_name?(text)
      return false unless States::KEYWORDS.key?(text)

      before = @tokens.last(4).reject { |event, _| event == :sp }.map { |_, word| word }
      before.last == "def" || before.last(3).values_at(0, 2) == ["def", "."]
    end

    # A symbol's colon comes with the name after it. After `alias` and `undef` there is no colon.
    def bare_name(event, text)
      if event == :symbeg
        add(event, text)
        event, text = @raw.shift
      end
      event = :backtick if text == "`"
      event = :gvar if event == :backref
      event = :ident if event == :const && text.end_with?("?", "!", "=")
      add(States::KEYWORDS.key?(text) ? :kw : event, text, :Symbol)
    end

    def negative(event, text)
      add(:op, "-", :Negate)
      add(event, text[1..], :Number)
    end

    def character(text)
      text += @raw.shift[1] if text == "?" && @raw.dig(0, 0) == :tstring_content
      add(:CHAR, text)
    end

    def content(text)
      event, before = @tokens.last
      event == :tstring_content ? before << text : add(:tstring_content, text)
    end

    def blank(event, text)
      if LISTS.include?(@open.last) then add(:words_sep, text)
      elsif event == :ignored_nl && @tokens.dig(-1, 1)&.end_with?("\\") && @tokens[-1][0] == :sp
        @tokens[-1][1] << text
      elsif text.end_with?("\\") && text.size > 1
        add(:sp, text.chop)
        add(:sp, text[-1])
      else add(event, text)
      end
    end

    def comment(text, role)
      return add(:comment, text, role) if text.start_with?("#")

      first, *lines = text.lines
      return add(:__end__, first) if text.start_with?("__END__")

      add(:embdoc_beg, first)
      lines.each { |line| add(line.start_with?("=end") ? :embdoc_end : :embdoc, line) }
    end
  end
  private_constant :Scanner
end
