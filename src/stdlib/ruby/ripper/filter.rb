# Folds a value over the tokens of a text, with one method for each kind of token.
require "ripper/lexer"

class Ripper
  class Filter
    def initialize(source, filename = "-", lineno = 1)
      @__lexer = Lexer.new(source, filename, lineno)
      @__token = nil
    end

    def filename = @__lexer.filename
    def lineno = @__token&.pos&.first
    def column = @__token&.pos&.last
    def state = @__token&.state

    def parse(data = nil)
      @__lexer.scan.each do |token|
        @__token = token
        handler = respond_to?(token.event, true) ? [token.event] : [:on_default, token.event]
        data = __send__(*handler, token.tok, data)
      end
      data
    end

    private def on_default(_event, _text, data) = data
  end
end
