# Escaping works on bytes, and keeps the encoding.
require "cgi/escape"
require "erb"
p CGI.escapeHTML("é<\xff'") #=> "é&lt;\xFF&#39;"
p CGI.escapeHTML("<".encode("UTF-16LE")).encode("UTF-8") #=> "&lt;"
p CGI.unescapeHTML("&&amp;lt;&#233;&#xd800;&#x;&#99999999999;&lt")
#=> "&&lt;é\xED\xA0\x80&#x;&#99999999999;&lt"
p CGI.unescapeHTML("&#233;&#65;".b) #=> "&#233;A"
p CGI.unescape("a+%C3%a9%2", "UTF-8") #=> "a é%2"
p CGI.unescapeURIComponent("+%ff".b, "UTF-8").encoding #=> #<Encoding:BINARY (ASCII-8BIT)>
p [CGI.escape("a é~"), ERB::Util.u("a é~"), ERB::Util.u("a").encoding, ERB::Util.h(:<)]
#=> ["a+%C3%A9~", "a%20%C3%A9~", #<Encoding:UTF-8>, "&lt;"]
p CGI::Util.ancestors #=> [CGI::Escape, CGI::Util]
