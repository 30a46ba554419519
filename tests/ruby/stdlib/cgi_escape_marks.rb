# Of the punctuation marks, only these four are left as they are.
require "cgi/escape"

p (" ".."~").grep(/[[:punct:]]/).select { CGI.escape(_1) == _1 } #=> ["-", ".", "_", "~"]
p CGI.escape("a *") #=> "a+%2A"

# Unescaped text is in the character set that CGI accepts.
CGI.class_variable_set(:@@accept_charset, "ISO-8859-1")
p CGI.unescape("%E9").encoding, CGI.unescapeURIComponent("%E9").ord #=> #<Encoding:ISO-8859-1>
#=> 233
