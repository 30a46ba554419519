# Shellwords: splitting and quoting words as the Bourne shell does.
module Shellwords
  VERSION = "0.2.2"

  # Blanks, bare text, the two kinds of quotes, an escape, and whatever is none of these.
  PIECE = /\s+|[^\s\\'"\0]+|'[^'\0]*'|"(?:[^"\\\0]+|\\[^\0])*+"|\\[^\0]?|./m
  private_constant :PIECE

  module_function

  def shellsplit(line)
    words = []
    word = nil
    line.scan(PIECE) do |piece|
      if piece == "'" || piece == '"' || piece == "\0"
        at = $~.begin(0)
        problem = piece == "\0" ? "Nul character" : "Unmatched quote"
        raise ArgumentError, "#{problem} at #{at}: #{"..." if at > 0}#{piece}"
      end
      next word = nil if piece.match?(/\A\s/)

      words << (word = String.new(encoding: line.encoding)) unless word
      word << case piece[0]
              when "'" then piece[1..-2]
              when '"' then piece[1..-2].gsub(/\\[$`"\\\n]/) { |escape| escape[1] }
              when "\\" then piece == "\\\n" ? piece : piece[-1]
              else piece
              end
    end
    words
  end

  def shellescape(word)
    word = word.to_s
    return +"''" if word.empty?
    raise ArgumentError, "NUL character" if word.include?("\0")

    # A backslash before a newline would join two lines, so a newline is quoted instead.
    word.gsub(%r{[^A-Za-z0-9_.,:+/@-]}) { |char| char == "\n" ? "'\n'" : "\\#{char}" }
  end

  def shelljoin(words) = words.map { |word| Shellwords.shellescape(word) }.join(" ")

  alias shellwords shellsplit
  module_function :shellwords

  class << self
    alias split shellsplit
    alias escape shellescape
    alias join shelljoin
  end
end

class String
  def shellsplit = Shellwords.split(self)
  def shellescape = Shellwords.escape(self)
end

class Array
  def shelljoin = Shellwords.join(self)
end
