# Escaping for HTML and URLs.
require "cgi/escape"

class ERB
  module Escape
    ENTITIES = {
      "&" => "&amp;", "<" => "&lt;", ">" => "&gt;", '"' => "&quot;", "'" => "&#39;"
    }.freeze
    private_constant :ENTITIES

    module_function

    def html_escape(value)
      text = value.to_s
      return text.gsub(/[&<>"']/, ENTITIES) if text.valid_encoding?

      text.b.gsub(/[&<>"']/, ENTITIES).force_encoding(text.encoding)
    end
  end

  module Util
    include Escape

    def url_encode(value)
      escaped = value.to_s.b.gsub(/[^A-Za-z0-9_.~-]/) { |byte| sprintf("%%%02X", byte.ord) }
      escaped.force_encoding(Encoding::US_ASCII)
    end

    alias h html_escape
    alias u url_encode
    module_function :html_escape, :h, :url_encode, :u
  end
end
