# Sends the events of a YAML text to a handler.
require "psych"

module Psych
  class Parser
    ANY, UTF8, UTF16LE, UTF16BE = 0, 1, 2, 3

    Mark = Struct.new(:index, :line, :column)

    attr_accessor :handler
    attr_writer :external_encoding

    def initialize(handler = Handler.new)
      @handler = handler
    end

    # The end of the latest event.
    def mark = Mark.new(@index || 0, @line || 0, @column || 0)

    def parse(yaml, path = yaml.respond_to?(:path) ? yaml.path : "<unknown>")
      internal = Encoding.default_internal unless Encoding.default_internal == Encoding::UTF_8
      Native.parse(self, readable(yaml), path, internal)
    end

    private

    # The parser takes UTF-8, or UTF-16 behind a byte order mark.
    def readable(yaml)
      text = yaml.respond_to?(:read) ? read_all(yaml) : yaml
      return text unless text.is_a?(String)

      case text.encoding
      when Encoding::UTF_8, Encoding::US_ASCII, Encoding::BINARY then text
      when Encoding::UTF_16LE, Encoding::UTF_16BE
        mark = "\uFEFF".encode(text.encoding)
        text.start_with?(mark) ? text : mark + text
      else text.encode(Encoding::UTF_8)
      end
    end

    def read_all(io)
      bytes = "".b
      while (piece = io.read(65_536))
        bytes << String.new(piece, encoding: Encoding::BINARY)
        break if piece.empty?
      end
      encoding = io.external_encoding if io.respond_to?(:external_encoding)
      is_utf16 = encoding == Encoding::UTF_16LE || encoding == Encoding::UTF_16BE
      is_utf16 ? bytes.force_encoding(encoding) : bytes
    end
  end

  Shortcut.watch(Parser)
end
