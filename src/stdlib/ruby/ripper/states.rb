# The state that Ripper reports after each token. balas's own lexer has other states, so Ripper's
# are worked out here from the tokens and their roles.
class Ripper
  STATE_NAMES = %w[BEG END ENDARG ENDFN ARG CMDARG MID FNAME DOT CLASS LABEL LABELED FITEM].freeze
  private_constant :STATE_NAMES

  STATE_NAMES.each_with_index { |name, bit| const_set("EXPR_#{name}", 1 << bit) }
  EXPR_NONE = 0
  EXPR_VALUE = EXPR_BEG
  EXPR_BEG_ANY = EXPR_BEG | EXPR_MID | EXPR_CLASS
  EXPR_ARG_ANY = EXPR_ARG | EXPR_CMDARG
  EXPR_END_ANY = EXPR_END | EXPR_ENDARG | EXPR_ENDFN

  class Lexer
    class State
      attr_reader :to_int
      alias to_i to_int

      def initialize(bits)
        @to_int = bits.to_int
      end

      def ==(other) = other.respond_to?(:to_int) && to_int == other.to_int
      def &(other) = State.new(to_int & other.to_int)
      def |(other) = State.new(to_int | other.to_int)
      def allbits?(mask) = to_int.allbits?(mask)
      def anybits?(mask) = to_int.anybits?(mask)
      def nobits?(mask) = to_int.nobits?(mask)
      def inspect = "#<#{self.class}: #{self}>"
      def pretty_print(printer) = printer.text(to_s)

      def to_s
        return "NONE" if to_int.zero?

        STATE_NAMES.select.with_index { |_, bit| to_int[bit] == 1 }.join("|")
      end
    end
  end

  class States
    OPEN = EXPR_BEG | EXPR_LABEL
    LOCAL = EXPR_END | EXPR_LABEL
    LABELED = EXPR_ARG | EXPR_LABELED

    KEYWORDS = {
      EXPR_BEG => %w[and begin case do else elsif ensure for if in module or then unless until when
        while],
      EXPR_END => %w[BEGIN END __ENCODING__ __FILE__ __LINE__ end false nil redo retry self true],
      EXPR_MID => %w[break next rescue return],
      EXPR_ARG => %w[defined? not super yield],
      EXPR_FNAME => %w[def],
      EXPR_FNAME | EXPR_FITEM => %w[alias undef],
      EXPR_CLASS => %w[class]
    }.flat_map { |state, words| words.product([state]) }.to_h.freeze

    FIXED = {
      EXPR_BEG => %i[nl semicolon tlambeg],
      OPEN => %i[comma lparen lbracket],
      EXPR_END => %i[CHAR backref float imaginary int rational rbrace rbracket tstring_end],
      EXPR_ENDFN => %i[rparen tlambda],
      EXPR_DOT => %i[period],
      LABELED => %i[label label_end]
    }.flat_map { |state, events| events.product([state]) }.to_h.freeze

    MODIFIERS = %i[IfModifier WhileModifier RescueModifier AssignmentRescue].freeze
    COMMAND_OPENERS = [*MODIFIERS, :Terminator, :BlockBrace, :Interpolation, :Superclass,
      :ParamsEnd].freeze
    BLANKS = %i[ignored_nl embdoc_beg embdoc embdoc_end].freeze

    def initialize
      @state = EXPR_BEG
      @starts_command = true
      @literals = []
      @heredocs = []
    end

    def after(event, text, role)
      return blank(event, role) if %i[sp ignored_sp comment].include?(event)

      end_line if @line_has_ended
      return @state if BLANKS.include?(event)

      state = state_after(event, text, role)
      @starts_command = starts_command?(event, role, state)
      @is_defining = role == :Def || @is_defining && (role == :Dot || @previous_role == :Def)
      @previous_role = role
      @state = resumed_state(event, role) || state
      state
    end

    # Whether a line feed here ends something, unless a dot follows it.
    def ends_line?(role)
      return false if @line_has_ended
      return role == :Terminator if @state == LABELED

      @state.nobits?(EXPR_BEG | EXPR_CLASS | EXPR_FNAME | EXPR_DOT)
    end

    private

    # A comment takes the line feed after it, which may have ended a statement.
    def blank(event, role)
      @line_has_ended = true if event == :comment && role == :Terminator
      @state
    end

    def end_line
      @line_has_ended = false
      @starts_command = true
      @state = @heredocs.first || EXPR_BEG
    end

    def state_after(event, text, role)
      case event
      when :ident, :const then after_name(event, role)
      when :kw then after_keyword(text, role)
      when :op then after_operator(text, role)
      when :ivar, :cvar, :gvar then @state == EXPR_FNAME ? EXPR_ENDFN : EXPR_END
      when :symbeg then text.start_with?("%") ? EXPR_FNAME | EXPR_FITEM : EXPR_FNAME
      when :lbrace then role == :BlockBrace ? EXPR_BEG : OPEN
      when :backtick then role == :ShellOpen ? @state : EXPR_ENDFN
      else FIXED.fetch(event, @state)
      end
    end

    def naming? = @state == EXPR_FNAME || @is_defining && @state == EXPR_DOT

    def after_name(event, role)
      return EXPR_ENDFN if naming?
      return LOCAL if role == :Local && event == :ident && @previous_role != :MatchRocket
      return EXPR_END unless @state.anybits?(EXPR_BEG_ANY | EXPR_ARG_ANY | EXPR_DOT)

      @starts_command ? EXPR_CMDARG : EXPR_ARG
    end

    def after_keyword(text, role)
      return EXPR_ENDFN if naming? || @state.anybits?(EXPR_FNAME)

      MODIFIERS.include?(role) ? OPEN : KEYWORDS.fetch(text, EXPR_END)
    end

    def after_operator(text, role)
      return EXPR_DOT if role == :Dot || role == :Colons
      return EXPR_ARG if @state.anybits?(EXPR_FNAME | EXPR_DOT)

      text == "|" ? OPEN : EXPR_BEG
    end

    def starts_command?(event, role, state)
      return state == EXPR_BEG if event == :kw && !MODIFIERS.include?(role)

      event == :nl || COMMAND_OPENERS.include?(role)
    end

    # The state that the next token sees, where that is not the one reported for this token.
    def resumed_state(event, role)
      case event
      when :regexp_end then EXPR_END
      when :rparen then EXPR_BEG if role == :ParamsEnd
      when :nl then @heredocs.first
      when :embexpr_beg
        @literals << @state
        EXPR_BEG
      when :embexpr_end then @literals.pop
      when :heredoc_beg
        @heredocs << @state
        EXPR_END
      when :heredoc_end
        @heredocs.shift
        @starts_command = true
        @heredocs.first || EXPR_BEG
      end
    end
  end
  private_constant :States
end
