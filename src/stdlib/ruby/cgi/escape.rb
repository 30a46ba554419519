# Escaping for HTML and URLs. The rest of CGI comes from an installed Ruby.
class CGI
  module Escape
    # The work itself, kept out of the classes that include these methods.
    module Text
      ENTITIES = {
        "'" => "&#39;", "&" => "&amp;", '"' => "&quot;", "<" => "&lt;", ">" => "&gt;"
      }.freeze
      NAMED = { "amp" => "&", "quot" => '"', "lt" => "<", "gt" => ">", "apos" => "'" }.freeze
      # The first code that a numeric entity cannot give, where that is not 128.
      CODE_LIMITS = { Encoding::UTF_8 => 0x110000, Encoding::ISO_8859_1 => 256 }.freeze

      module_function

      def string(value)
        String.try_convert(value) or
          raise TypeError,
                "no implicit conversion of #{value.nil? ? "nil" : value.class} into String"
      end

      # Yields the bytes to edit, and the encoding that they are in. Text in an encoding that does
      # not extend ASCII makes a round trip through UTF-8.
      def edit(value)
        text = string(value)
        encoding = text.encoding
        return yield(text.b, encoding).force_encoding(encoding) if encoding.ascii_compatible?

        edited = yield(text.encode(Encoding::UTF_8).b, Encoding::UTF_8)
        edited.force_encoding(Encoding::UTF_8).encode(encoding)
      end

      def replace_entities(bytes, encoding)
        limit = CODE_LIMITS.fetch(encoding, 128)
        bytes.gsub(/&(?:(amp|quot|lt|gt|apos)|#(\d+)|#[xX](\h+));/) do |entity|
          next NAMED[$1] if $1

          code = $2 ? $2.to_i : $3.hex
          code < limit ? [code].pack(limit > 256 ? "U" : "C").b : entity
        end
      end

      def percent_encode(value, unsafe)
        text = string(value)
        escaped = text.b.gsub(unsafe) { |byte| format("%%%02X", byte.ord) }
        escaped.tr(" ", "+").force_encoding(text.encoding)
      end

      # What `CGI.accept_charset=` has set, if the rest of CGI is loaded.
      def accepted_charset
        return Encoding::UTF_8 unless CGI.class_variable_defined?(:@@accept_charset)

        CGI.class_variable_get(:@@accept_charset)
      end

      def percent_decode(value, encoding, plus)
        text = string(value)
        decoded = text.b.gsub(/%(\h\h)|\+/) { $1 ? $1.hex.chr : plus }.force_encoding(encoding)
        decoded.valid_encoding? ? decoded : decoded.force_encoding(text.encoding)
      end
    end
    private_constant :Text

    def escapeHTML(text)
      Text.edit(text) { |bytes| bytes.gsub(/['&"<>]/, Text::ENTITIES) }
    end

    def unescapeHTML(text)
      Text.edit(text) { |bytes, encoding| Text.replace_entities(bytes, encoding) }
    end

    def escape(text) = Text.percent_encode(text, /[^\w.~ -]/n)
    def escapeURIComponent(text) = Text.percent_encode(text, /[^\w.~-]/n)

    def unescape(text, encoding = Text.accepted_charset)
      Text.percent_decode(text, encoding, " ")
    end

    def unescapeURIComponent(text, encoding = Text.accepted_charset)
      Text.percent_decode(text, encoding, "+")
    end

    alias escape_html escapeHTML
    alias h escapeHTML
    alias unescape_html unescapeHTML
    alias escape_uri_component escapeURIComponent
    alias unescape_uri_component unescapeURIComponent
  end

  extend Escape
end
