# Escaping for HTML and URLs, most of it in `escaping.rs`. The rest of CGI comes from an installed
# Ruby.
class CGI
  module Escape
    # Helpers, kept out of the classes that include these methods.
    module Text
      # What `CGI.accept_charset=` has set, if the rest of CGI is loaded.
      def self.accepted_charset
        return Encoding::UTF_8 unless CGI.class_variable_defined?(:@@accept_charset)

        CGI.class_variable_get(:@@accept_charset)
      end
    end
    require "cgi/native"
    private_constant :Text

    def unescape(text, encoding = Text.accepted_charset) = Text.percent_decode(text, encoding, true)

    def unescapeURIComponent(text, encoding = Text.accepted_charset)
      Text.percent_decode(text, encoding, false)
    end
    alias unescape_uri_component unescapeURIComponent
  end

  # The rest of CGI fills this module with slower methods of the same names.
  module Util
    prepend Escape
  end

  extend Escape
end
