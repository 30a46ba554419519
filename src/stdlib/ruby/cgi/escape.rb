# Escaping for HTML and URLs. The rest of CGI comes from an installed Ruby.
class CGI
  module Escape
    ENTITIES = { "'" => "&#39;", "&" => "&amp;", '"' => "&quot;", "<" => "&lt;", ">" => "&gt;" }.freeze
    NAMED = { "amp" => "&", "quot" => '"', "lt" => "<", "gt" => ">", "apos" => "'" }.freeze
    private_constant :ENTITIES, :NAMED

    def escapeHTML(text)
      return super unless text.encoding.ascii_compatible?

      text.b.gsub(/['&"<>]/, ENTITIES).force_encoding(text.encoding)
    end

    def unescapeHTML(text)
      return super unless text.encoding.ascii_compatible?

      limit = { Encoding::UTF_8 => 0x110000, Encoding::ISO_8859_1 => 256 }.fetch(text.encoding, 128)
      text.b.gsub(/&(?:(amp|quot|lt|gt|apos)|#(\d+)|#[xX](\h+));/) do |entity|
        next NAMED[$1] if $1

        code = $2 ? $2.to_i : $3.hex
        code < limit ? [code].pack(limit > 256 ? "U" : "C").b : entity
      end.force_encoding(text.encoding)
    end

    def escape(text) = percent_encode(text, /[^\w.~* -]/n).tr(" ", "+")
    def escapeURIComponent(text) = percent_encode(text, /[^\w.~-]/n)
    def unescape(text, encoding = Encoding::UTF_8) = percent_decode(text, text.b.tr("+", " "), encoding)
    def unescapeURIComponent(text, encoding = Encoding::UTF_8) = percent_decode(text, text.b, encoding)
    alias escape_html escapeHTML
    alias h escapeHTML
    alias unescape_html unescapeHTML
    alias escape_uri_component escapeURIComponent
    alias unescape_uri_component unescapeURIComponent

    private

    def percent_encode(text, unsafe)
      raise TypeError, "no implicit conversion of #{text.nil? ? "nil" : text.class} into String" unless String === text

      text.b.gsub(unsafe) { format("%%%02X", _1.ord) }.force_encoding(text.encoding)
    end

    def percent_decode(text, bytes, encoding)
      decoded = bytes.gsub(/%(\h\h)/) { $1.hex.chr }.force_encoding(encoding)
      decoded.valid_encoding? ? decoded : decoded.force_encoding(text.encoding)
    end
  end

  extend Escape
end
