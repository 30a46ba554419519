# Of the punctuation marks, only these four are left as they are.
require "cgi/escape"

p (" ".."~").grep(/[[:punct:]]/).select { CGI.escape(_1) == _1 } #=> ["-", ".", "_", "~"]
p CGI.escape("a *") #=> "a+%2A"
