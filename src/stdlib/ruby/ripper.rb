# Ruby source as tokens and as a tree. Of the event-driven interface there is only Ripper::Filter.
require "ripper/native"
require "ripper/lexer"
require "ripper/filter"

class Ripper
  SCANNER_EVENTS = %i[
    CHAR __end__ backref backtick comma comment const cvar embdoc embdoc_beg embdoc_end embexpr_beg
    embexpr_end embvar float gvar heredoc_beg heredoc_end ident ignored_nl imaginary int ivar kw
    label label_end lbrace lbracket lparen nl op period qsymbols_beg qwords_beg rational rbrace
    rbracket regexp_beg regexp_end rparen semicolon sp symbeg symbols_beg tlambda tlambeg
    tstring_beg tstring_content tstring_end words_beg words_sep ignored_sp
  ].freeze

  class << self
    def new(*)
      raise NotImplementedError,
        "Ripper's events are not supported; balas has Ripper.lex, Ripper.sexp and Ripper::Filter"
    end

    def lex(source, file = "-", first_line = 1, raise_errors: false)
      lexer = Lexer.new(source, file, first_line)
      raise SyntaxError, "syntax error" if raise_errors && lexer.error?

      lexer.lex
    end

    def tokenize(...) = lex(...).map { |_, _, text| text }
    def lex_state_name(state) = Lexer::State.new(state).to_s

    def sexp(source, _file = "-", _first_line = 1, raise_errors: false)
      tree_of(text_of(source)) or (raise SyntaxError, "syntax error" if raise_errors)
    end

    private

    def text_of(source) = source.respond_to?(:read) ? source.read : source
  end
end
