# Escaping for HTML and URLs. The methods are in `escaping.rs`.
require "cgi/escape"

class ERB
  module Escape
  end

  module Util
    include Escape
  end
end

require "erb/native"
