# The tokens of a text, each with its place and the state that it leaves.
require "ripper/native"
require "ripper/scanner"
require "ripper/states"

class Ripper
  class Lexer
    Elem = Struct.new(:pos, :event, :tok, :state)

    attr_reader :filename

    def initialize(source, filename = "-", lineno = 1)
      @text = source.respond_to?(:read) ? source.read : source.to_str
      @filename = filename
      @first_line = lineno
    end

    def lex = scan.map(&:to_a)
    def tokenize = scan.map(&:tok)
    def error? = Ripper.__send__(:tree_of, @text).nil?

    def scan
      line, column = @first_line, 0
      states = States.new
      tokens = Scanner.new(Ripper.__send__(:tokens_of, @text)).tokens
      tokens.each_with_index.map do |(event, text, role), index|
        if event == :nl || event == :ignored_nl
          event = states.ends_line?(role) && !dot_follows?(tokens, index) ? :nl : :ignored_nl
        end
        state = states.after(event, text, role)
        element = Elem.new([line, column], :"on_#{event}", text, State.new(state))
        feed = text.b.rindex("\n")
        line += text.b.count("\n") if feed
        column = feed ? text.bytesize - feed - 1 : column + text.bytesize
        element
      end
    end
    alias parse scan

    private

    def dot_follows?(tokens, index)
      index += 1
      index += 1 while %i[sp comment].include?(tokens.dig(index, 0))
      tokens.dig(index, 2) == :Dot
    end
  end
end
