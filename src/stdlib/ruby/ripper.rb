# Ruby source as tokens and as a tree. The event-driven interface is left out.
require "ripper/native"

class Ripper
  class << self
    def new(*) = raise(NotImplementedError, "Ripper's events are not supported; balas has Ripper.lex and Ripper.sexp")

    def lex(source, _file = "-", first_line = 1, **)
      tokens_of(text_of(source)).each { |place, _| place[0] += first_line - 1 }
    end

    def tokenize(...) = lex(...).map(&:last)

    def sexp(source, _file = "-", _first_line = 1, raise_errors: false)
      tree_of(text_of(source)) or (raise SyntaxError, "syntax error" if raise_errors)
    end

    private

    def text_of(source) = source.respond_to?(:read) ? source.read : source
  end
end
